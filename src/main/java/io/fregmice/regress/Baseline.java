package io.fregmice.regress;

import io.fregmice.design.CoefficientOrder;
import io.fregmice.design.Contrast;
import io.fregmice.design.Layout;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;
import java.util.Arrays;

/** A survival model's baseline hazard, and the sandwich's part that its rows give. */
public final class Baseline {
  private Baseline() {}

  private static RiskSets sets(Fit fit, double[] coefficients) {
    return new RiskSets(fit.sample, RiskSets.ties(fit.sample), coefficients);
  }

  /** Returns G/(G − 1) Σ u u' over the G clusters' scores. */
  static double[][] outerProducts(Fit fit, double[] coefficients, int[][] members) {
    double[][] scores = sets(fit, coefficients).scores();
    return Matrices.gram(
        Arrays.stream(members)
            .map(
                own ->
                    Matrices.combineRows(
                        Matrices.filled(own.length, 1), Matrices.rows(scores, own)))
            .toArray(double[][]::new),
        Matrices.filled(members.length, members.length / (members.length - 1.0)));
  }

  static double nullDeviance(Fit fit) {
    return sets(fit, new double[fit.kept.length]).deviance;
  }

  /**
   * Returns an estimate with the log cumulative hazard at each of the layout's times appended to
   * its coefficients. Any subject's is then linear in them, and is pooled as they are.
   *
   * @param centre the design row that the sample's were measured from
   */
  static Estimate appended(Estimate estimate, Fit fit, double[] centre) {
    RiskSets sets = sets(fit, fit.optimum.solution.coefficients());
    double[] times = fit.layout.times();
    int width = centre.length;
    double[] values = Arrays.copyOf(estimate.coefficients(), width + times.length);
    double[][] slopes = Arrays.copyOf(Matrices.diagonal(Matrices.filled(width, 1)), values.length);
    double[] hazards = new double[times.length];
    double[] variances = new double[times.length];
    double hazard = 0;
    double variance = 0;
    double[] weighted = new double[fit.kept.length];
    for (int g = 0, next = 0; g < times.length; g++) {
      // Complete cases may lack the first event, and then take their own first.
      for (;
          next < sets.sets.size() && (next == 0 || sets.sets.get(next).time() <= times[g]);
          next++) {
        RiskSets.RiskSet set = sets.sets.get(next);
        hazard += 1 / set.risk();
        variance += 1 / (set.risk() * set.risk());
        Matrices.addScaled(weighted, 1 / set.risk(), set.mean());
      }
      hazards[g] = hazard;
      variances[g] = variance;
      values[width + g] =
          Math.log(hazard) - sets.top - Matrices.dot(centre, estimate.coefficients());
      slopes[width + g] = Matrices.scaled(-1, centre);
      for (int a = 0; a < weighted.length; a++) {
        slopes[width + g][fit.kept[a]] -= weighted[a] / hazard;
      }
    }
    double[][] covariance =
        Matrices.multiply(
            Matrices.multiply(slopes, estimate.covariance()), Matrices.transpose(slopes));
    for (int g = 0; g < times.length; g++) {
      for (int h = 0; h < times.length; h++) {
        covariance[width + g][width + h] += variances[Math.min(g, h)] / (hazards[g] * hazards[h]);
      }
    }
    return new Estimate(
        values, covariance, estimate.freedom(), estimate.scores(), estimate.goodness());
  }

  /** Returns the log cumulative hazard at each of the layout's times, for a design row. */
  public static Contrast logHazard(Layout layout, double[] row) {
    int times = layout.times().length;
    double[][] weights = new double[times][];
    for (int g = 0; g < times; g++) {
      weights[g] = Arrays.copyOf(row, row.length + times);
      weights[g][row.length + g] = 1;
    }
    return new Contrast(
        new CoefficientOrder(row.length + times, 1),
        Ordering.all(row.length + times),
        weights,
        layout.basis().values());
  }
}
