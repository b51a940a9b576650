package io.fregmice.study;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How a study's data arise.
 *
 * @param visits the rows of each subject
 * @param digits the decimals to which some variables are rounded
 */
public record Population(
    int size,
    int visits,
    List<Generator> generators,
    Map<String, Integer> digits,
    List<Mechanism> mechanisms,
    SampleDesign design)
    implements CohortSource {
  /**
   * One data set, before and after values go missing.
   *
   * @param design its columns of groups and weights, as text
   */
  public record Data(Cohort complete, Cohort observed, Map<String, List<String>> design) {}

  @Override
  public double rows() {
    return (double) size * visits;
  }

  @Override
  public List<String> incomplete() {
    return mechanisms.stream().map(Mechanism::variable).distinct().toList();
  }

  @Override
  public List<double[]> truths(String response, Layout layout, Cohort observed) {
    return generators.stream()
        .filter(
            generator ->
                generator.variable().name().equals(response) && generator instanceof Regression)
        .map(Regression.class::cast)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "variables." + response,
                    "the response needs true coefficients",
                    "Give it a mean and coefficients in place of a distribution, or name the"
                        + " variable that has them in truth."))
        .truths(layout, observed);
  }

  @Override
  public List<Variable> variables() {
    return generators.stream().map(Generator::variable).toList();
  }

  @Override
  public Data generate(Seed seed) {
    Randomness random = seed.child("data").start();
    Subjects subjects = new Subjects(size, visits, variables(), design.labels(size, visits));
    for (Generator generator : generators) {
      double[][] rows = generator.generate(subjects, random);
      Integer decimals = digits.get(generator.variable().name());
      if (decimals != null) {
        double scale = Math.pow(10, decimals);
        Arrays.stream(rows)
            .forEach(row -> Arrays.setAll(row, t -> Math.rint(row[t] * scale) / scale));
      }
      subjects.add(new Column(generator.variable(), rows));
    }
    Cohort observed = subjects.cohort();
    for (Mechanism mechanism : mechanisms) {
      observed =
          observed.with(mechanism.apply(observed.column(mechanism.variable()), subjects, random));
    }
    return sampled(subjects, observed, design.weights(subjects, random));
  }

  private Data sampled(Subjects subjects, Cohort observed, double[] weights) {
    int[] rows = Tabulate.where(weights.length, row -> weights[row] > 0);
    if (rows.length < 3 * visits) {
      throw new InputException(
          "sampling.probability", "fewer than 3 subjects were sampled", "Raise it, or n.");
    }
    Map<String, List<String>> labels = new LinkedHashMap<>(subjects.labels());
    labels.replaceAll((name, all) -> Arrays.stream(rows).mapToObj(all::get).toList());
    if (design.probability() != null) {
      labels.put(
          SampleDesign.WEIGHT,
          Arrays.stream(rows).mapToObj(row -> Words.exact(weights[row])).toList());
    }
    Structure unnumbered =
        design.sampling().structure(rows.length, labels, row -> "sampling", new Events());
    boolean numbered = design.sampling().subject(labels).equals(List.of(SampleDesign.SUBJECT));
    Structure structure =
        numbered ? unnumbered.withVisits(Tabulate.values(rows, row -> row % visits)) : unnumbered;
    return new Data(
        new Cohort(subjects.cohort().select(rows).columns(), structure),
        new Cohort(observed.select(rows).columns(), structure),
        labels);
  }
}
