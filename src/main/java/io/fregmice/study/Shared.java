package io.fregmice.study;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A variable or score that all rows of a unit share: that of the first. */
public record Shared(Generator generator, String grouping) implements Generator {
  @Override
  public Variable variable() {
    return generator.variable();
  }

  @Override
  public double[][] generate(Subjects subjects, Randomness random) {
    double[][] rows = generator.generate(subjects, random);
    List<String> labels = requireNonNull(subjects.labels().get(grouping));
    Map<String, double[]> firsts = new HashMap<>();
    return Tabulate.rows(
        rows.length, i -> firsts.computeIfAbsent(labels.get(i), unused -> rows[i]));
  }
}
