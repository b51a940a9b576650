package io.fregmice.impute.learn;

import io.fregmice.cohort.Bounds;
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
 * fitted to each leading component by maximum likelihood. Heavy tails inflate a likelihood ratio
 * between covariances, so it is divided by the relative kurtosis (Browne 1984).
 */
final class SlopeTest {
  /** The autoregression is sought on a grid of so many steps, and then on ever finer ones. */
  private static final int STEPS = 6;

  private static final int REFINEMENTS = 5;

  /** The ranges of its share of the variance, and of its correlation one visit apart. */
  private static final double MOST_SHARE = 0.999;

  private static final double LEAST_PERSISTENCE = 0.3;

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
      Autoregressive best = bestAutoregression(component, structure);
      double ratio =
          best.deviance - slopes.at(slopes.optimise(design.unitTheta(), 0.05).theta()).deviance();
      statistic += Math.max(-FREEDOM * components.size(), ratio / Math.max(1, best.kurtosis));
    }
    return statistic > 0
        ? ChiSquaredDistribution.of(FREEDOM * components.size())
            .survivalProbability(Math.min(statistic, 1e6))
        : 1;
  }

  /**
   * A fit of an autoregressive part plus noise.
   *
   * @param deviance log |V| + n log r'V⁻¹r
   * @param kurtosis Mardia's, over its normal value: Σ q² / Σ k(k + 2), where a subject has k rows
   *     and the squared Mahalanobis distance q
   */
  private record Autoregressive(double deviance, double kurtosis) {}

  /** In a large cohort, the error of one coarse grid would itself pass for slopes. */
  private static Autoregressive bestAutoregression(double[] values, Structure structure) {
    Autoregressive best = new Autoregressive(Double.POSITIVE_INFINITY, 1);
    double[] centre = {0.5, 0.5};
    for (int round = 0; round < REFINEMENTS; round++) {
      double step = Math.pow(0.4, round) / STEPS;
      double[] from = centre;
      for (int i = -STEPS / 2; i <= STEPS / 2; i++) {
        for (int j = -STEPS / 2; j <= STEPS / 2; j++) {
          double[] at = {
            Bounds.ZERO_ONE.clamp(from[0] + i * step), Bounds.ZERO_ONE.clamp(from[1] + j * step)
          };
          // The squares crowd the grid toward 1, where the likelihood is steep.
          Autoregressive fit =
              autoregression(
                  values,
                  structure,
                  MOST_SHARE * (1 - at[0] * at[0]),
                  1 - (1 - LEAST_PERSISTENCE) * at[1] * at[1]);
          if (fit.deviance < best.deviance) {
            best = fit;
            centre = at;
          }
        }
      }
    }
    return best;
  }

  /** Fits it by Kalman's filter. */
  private static Autoregressive autoregression(
      double[] values, Structure structure, double share, double persistence) {
    double[] times = structure.times();
    LogProduct determinant = new LogProduct();
    double squares = 0;
    double fourths = 0;
    double normal = 0;
    for (int[] own : structure.bySubject()) {
      double distance = 0;
      double mean = 0;
      double variance = share;
      for (int j = 0; j < own.length; j++) {
        double gap = j == 0 ? 0 : times[own[j]] - times[own[j - 1]];
        double link = gap == 1 ? persistence : Math.pow(persistence, gap);
        variance = link * link * variance + (1 - link * link) * share;
        double total = variance + 1 - share;
        double error = values[own[j]] - link * mean;
        determinant.multiply(total);
        distance += error * error / total;
        mean = link * mean + variance / total * error;
        variance *= 1 - variance / total;
      }
      squares += distance;
      fourths += distance * distance;
      normal += own.length * (own.length + 2.0);
    }
    double scale = (squares + 1e-150) / values.length;
    return new Autoregressive(
        determinant.log() + values.length * Math.log(scale * values.length),
        fourths / scale / scale / normal);
  }
}
