package io.fregmice.impute.learn;

import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.LogProduct;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.random.RandomDesign;
import io.fregmice.model.random.RestrictedLikelihood;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Whether subjects change at rates of their own. Visits that are merely more alike when they are
 * near would pass for that, so random slopes must fit better than an autoregression does. Both are
 * fitted to each leading component by maximum likelihood.
 */
final class SlopeTest {
  /**
   * The shares of the variance, and the correlations one visit apart, that the autoregression
   * tries.
   */
  private static final double[] SHARES = {
    0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.68, 0.75, 0.81, 0.86, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99,
    0.995, 0.999
  };

  private static final double[] PERSISTENCES = {
    1, 0.995, 0.99, 0.97, 0.95, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.3
  };

  /**
   * The df that a slope's variance, which may lie on its bound, and its covariance add to a
   * component.
   */
  private static final double FREEDOM = 1.5;

  private static final int FEWEST_SUBJECTS = 3;

  private SlopeTest() {}

  /** Takes residual components in the rows of a structure. */
  static double pValue(List<double[]> components, Structure structure) {
    double[] times = structure.times();
    if (components.isEmpty()
        || Arrays.stream(structure.bySubject()).filter(own -> own.length > 2).count()
            < FEWEST_SUBJECTS) {
      return 1;
    }
    RandomDesign design =
        new RandomDesign(
            List.of(
                new RandomDesign.Term(
                    "",
                    List.of(),
                    structure.subjectOf(),
                    structure.subjects(),
                    Tabulate.rows(times.length, i -> new double[] {1, times[i]}))));
    double statistic = 0;
    for (double[] component : components) {
      double[][] rows = Tabulate.rows(times.length, i -> new double[] {component[i]});
      RestrictedLikelihood slopes =
          new RestrictedLikelihood(
              design, design.totals(rows), Matrices.gram(rows), new double[0], times.length);
      double best = Double.POSITIVE_INFINITY;
      for (double share : SHARES) {
        for (double persistence : PERSISTENCES) {
          best = Math.min(best, autoregression(component, structure, share, persistence));
        }
      }
      statistic +=
          Math.max(
              -FREEDOM * components.size(),
              best - slopes.at(slopes.optimise(design.unitTheta(), 0.05).theta()).deviance());
    }
    return statistic > 0
        ? ChiSquaredDistribution.of(FREEDOM * components.size())
            .survivalProbability(Math.min(statistic, 1e6))
        : 1;
  }

  /** Returns log |V| + n log r'V⁻¹r for an autoregressive part plus noise, by Kalman's filter. */
  private static double autoregression(
      double[] values, Structure structure, double share, double persistence) {
    double[] times = structure.times();
    LogProduct determinant = new LogProduct();
    double squares = 0;
    for (int[] own : structure.bySubject()) {
      double mean = 0;
      double variance = share;
      for (int j = 0; j < own.length; j++) {
        double gap = j == 0 ? 0 : times[own[j]] - times[own[j - 1]];
        double link = gap == 1 ? persistence : Math.pow(persistence, gap);
        variance = link * link * variance + (1 - link * link) * share;
        double total = variance + 1 - share;
        double error = values[own[j]] - link * mean;
        determinant.multiply(total);
        squares += error * error / total;
        mean = link * mean + variance / total * error;
        variance *= 1 - variance / total;
      }
    }
    return determinant.log() + values.length * Math.log(squares + 1e-150);
  }
}
