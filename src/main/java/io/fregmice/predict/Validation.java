package io.fregmice.predict;

import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Grouping;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Words;
import io.fregmice.model.response.Link;
import io.fregmice.model.term.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * How well held-out rows were predicted.
 *
 * @param rows those that were judged
 * @param observed their responses; for a survival time, its status
 * @param predicted their means; for a survival time, the log of its relative hazard
 */
public record Validation(
    Folds folds,
    int[] rows,
    double[] weights,
    double[][] observed,
    double[][] predicted,
    List<Measure> measures) {
  /** The jackknife leaves out so many groups of units in turn. */
  private static final int GROUPS = 50;

  public record Measure(String name, double estimate, double standardError) {}

  static Validation of(Training training, Folds folds, int[] rows, double[][] predicted) {
    Cohort cohort = training.sample().whole().select(rows);
    Layout layout = training.layout();
    double[] weights = cohort.structure().weights();
    double[][] observed = Tabulate.rows(rows.length, row -> training.observed(cohort, row));
    Function<double[], Map<String, Double>> accuracy;
    if (layout.responseModel().hasBaseline()) {
      double[] status =
          Matrices.entries(layout.model().formula().status(training.sample().whole()), rows);
      accuracy =
          new SurvivalAccuracy(layout, cohort, status, Matrices.column(predicted, 0))::measures;
      observed = Tabulate.rows(rows.length, row -> new double[] {status[row]});
    } else {
      Accuracy own = new Accuracy(observed, predicted);
      accuracy =
          layout.responseModel().ofLevels().isPresent()
              ? some -> own.ofChances(some, true)
              : layout.link() == Link.LOGIT ? some -> own.ofChances(some, false) : own::ofMeans;
    }
    Grouping units = Folds.units(cohort);
    int groups = Math.min(GROUPS, units.units());
    int[] order = new Seed(0).start().shuffled(Ordering.all(units.units()));
    List<Map<String, Double>> without =
        IntStream.range(0, groups)
            .parallel()
            .mapToObj(
                group ->
                    accuracy.apply(
                        Tabulate.values(
                            rows.length,
                            row ->
                                order[units.unitOf()[row]] % groups == group ? 0 : weights[row])))
            .toList();
    List<Measure> measures = new ArrayList<>();
    accuracy
        .apply(weights)
        .forEach(
            (name, estimate) -> {
              Moments moments = new Moments(1);
              without.forEach(values -> moments.add(0, values.getOrDefault(name, Double.NaN)));
              measures.add(
                  new Measure(name, estimate, moments.sd(0) * (groups - 1) / Math.sqrt(groups)));
            });
    return new Validation(folds, rows, weights, observed, predicted, measures);
  }

  /** Returns the measures in a sentence. */
  public String sentence() {
    return "In "
        + folds.count()
        + "-fold cross-validation, with the imputation inside each fold: "
        + measures.stream()
            .map(
                measure ->
                    measure.name
                        + " "
                        + Words.rounded(measure.estimate)
                        + " (SE "
                        + Words.rounded(measure.standardError)
                        + ")")
            .collect(joining(", "))
        + ".";
  }
}
