package io.fregmice.study;

import io.fregmice.cohort.Sampling;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Randomness;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Expression;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a simulated cohort's rows are grouped, and how its subjects come to be sampled.
 *
 * @param groups for each grouping, a row's unit as an expression in i and visit
 * @param probability a subject's chance of being sampled, whose inverse is its weight; null for all
 */
@SuppressWarnings("serial") // The map is serializable.
public record SampleDesign(
    Map<String, Expression> groups, Sampling sampling, @Nullable Expression probability)
    implements Serializable {
  public static final String SUBJECT = "subject";
  public static final String WEIGHT = "weight";

  /** Returns each row's label in every grouping. */
  Map<String, List<String>> labels(int subjects, int visits) {
    Map<String, List<String>> labels = new LinkedHashMap<>();
    if (visits > 1) {
      labels.put(
          SUBJECT,
          IntStream.range(0, subjects * visits)
              .mapToObj(row -> Integer.toString(row / visits + 1))
              .toList());
    }
    groups.forEach(
        (name, unit) ->
            labels.put(
                name,
                IntStream.range(0, subjects * visits)
                    .mapToObj(
                        row ->
                            Words.exact(
                                unit.at(
                                    new double[] {Math.floorDiv(row, visits) + 1, row % visits})))
                    .toList()));
    return labels;
  }

  /** Returns each row's weight: zero unless its subject is sampled. */
  double[] weights(Subjects population, Randomness random) {
    double[] weights = Matrices.filled(population.size(), 1);
    for (int first = 0;
        probability != null && first < weights.length;
        first += population.visits()) {
      double chance = probability.at(population.slots(first));
      if (!(chance > 0 && chance <= 1)) {
        throw new InputException(
            "sampling.probability",
            "this came out as " + Words.rounded(chance),
            "Keep it above 0, and at most 1.");
      }
      Arrays.fill(
          weights, first, first + population.visits(), random.uniform() < chance ? 1 / chance : 0);
    }
    return weights;
  }
}
