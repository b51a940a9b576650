package io.fregmice.predict;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** Measures of risk scores against survival times, within the model's strata. */
final class SurvivalAccuracy {
  private static final int STEPS = 50;

  private final double[] entries;
  private final double[] exits;
  private final double[] status;
  private final double[] scores;

  /** Each stratum's rows. A row whose stratum or status is not known is in none. */
  private final Collection<int[]> strata;

  SurvivalAccuracy(Layout layout, Cohort cohort, double[] status, double[] scores) {
    this.status = status;
    this.scores = scores;
    String response = layout.response().name();
    int[] all = Ordering.all(cohort.size());
    entries = requireNonNull(layout.model().formula().calls().get(response)).entries(cohort, all);
    exits = Matrices.column(cohort.column(response).rows(), 0);
    int[] known =
        Arrays.stream(
                cohort.completeCases(
                    layout.baseline().strata().stream().map(Variable::name).toList()))
            .filter(row -> !Double.isNaN(status[row]) && !Double.isNaN(entries[row]))
            .toArray();
    strata =
        Arrays.stream(Grouping.of("", layout.baseline().strataOf(cohort, known)).members())
            .map(places -> Ordering.pick(known, places))
            .toList();
  }

  Map<String, Double> measures(double[] weights) {
    Concordance pairs = new Concordance();
    strata.forEach(
        rows ->
            pairs.add(
                Matrices.entries(entries, rows),
                Matrices.entries(exits, rows),
                Matrices.entries(status, rows),
                Matrices.entries(scores, rows),
                Matrices.entries(weights, rows)));
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("concordance", pairs.share());
    measures.put("calibration.slope", slope(weights));
    return measures;
  }

  /**
   * Returns the coefficient of the score in a Cox model, by Newton's method; NaN if it has none.
   */
  private double slope(double[] weights) {
    double slope = 0;
    for (int step = 0; step < STEPS; step++) {
      double[] derivatives = new double[2];
      for (int[] rows : strata) {
        addDerivatives(rows, slope, weights, derivatives);
      }
      double change = derivatives[0] / derivatives[1];
      slope += Math.max(-1, Math.min(1, change));
      if (Math.abs(change) < 1e-10) {
        return slope;
      }
    }
    return Double.NaN;
  }

  /** Adds the score and information of Breslow's partial likelihood. */
  private void addDerivatives(int[] rows, double slope, double[] weights, double[] derivatives) {
    int[] byExit = Ordering.pick(rows, Ordering.descending(Matrices.entries(exits, rows)));
    int[] byEntry = Ordering.pick(rows, Ordering.descending(Matrices.entries(entries, rows)));
    IntFunction<double[]> powers =
        row ->
            Matrices.scaled(
                weights[row] * Math.exp(slope * scores[row]),
                new double[] {1, scores[row], scores[row] * scores[row]});
    double[] atRisk = new double[3];
    int joined = 0;
    int left = 0;
    for (int row : byExit) {
      for (; joined < rows.length && exits[byExit[joined]] >= exits[row]; joined++) {
        Matrices.addScaled(atRisk, 1, powers.apply(byExit[joined]));
      }
      for (; left < rows.length && entries[byEntry[left]] >= exits[row]; left++) {
        Matrices.addScaled(atRisk, -1, powers.apply(byEntry[left]));
      }
      if (status[row] == 1 && weights[row] > 0) {
        double mean = atRisk[1] / atRisk[0];
        derivatives[0] += weights[row] * (scores[row] - mean);
        derivatives[1] += weights[row] * (atRisk[2] / atRisk[0] - mean * mean);
      }
    }
  }
}
