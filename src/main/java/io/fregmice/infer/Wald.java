package io.fregmice.infer;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.variance.DegreesOfFreedom;
import java.util.List;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.FDistribution;

/**
 * The test that k numbers are all zero, pooled by Li, Raghunathan and Rubin's (1991) D1:
 *
 * <pre>F = b̄'W⁻¹b̄ / (k(1 + r)),  r = (1 + 1/M) tr(B W⁻¹)/k.</pre>
 *
 * A sandwich, or a survey design, of η degrees of freedom makes it Hotelling's T²: F is multiplied
 * by (η − k + 1)/η, and has η − k + 1 complete-data degrees of freedom.
 */
final class Wald {
  static final Significance NONE = new Significance(Significance.Kind.WALD, Double.NaN, Double.NaN);

  private Wald() {}

  /**
   * Tests contrasts of one point each. There is no test if the data cannot show their covariance.
   */
  static Significance of(Pool pool, List<Contrast> contrasts, QuantileType quantile) {
    Contrast all = Contrast.stacked(contrasts);
    return of(
        pool,
        pool.freedom().df(Contrast.jointly(contrasts)),
        all.values(pool.mean()),
        all.betweenRows(pool.within())[0],
        all.betweenRows(pool.between())[0],
        quantile);
  }

  /** Takes η, and the numbers with their W and B. */
  static Significance of(
      Pool pool,
      double eta,
      double[] values,
      double[][] covariance,
      double[][] between,
      QuantileType quantile) {
    int count = values.length;
    double completeDf =
        pool.freedom().source() != DegreesOfFreedom.Source.MODEL ? eta - count + 1 : eta;
    Cholesky within = Cholesky.semidefinite(covariance);
    if (!within.isDefinite() || !(completeDf > 0)) {
      return NONE;
    }
    double[] whitened = within.solveLower(values);
    double trace = Matrices.dot(Matrices.flatten(within.inverse()), Matrices.flatten(between));
    double increase = (1 + 1.0 / pool.count()) * Math.max(trace, 0) / count;
    double f = Matrices.dot(whitened, whitened) / (count * (1 + increase));
    if (quantile == QuantileType.NORMAL) {
      return new Significance(
          Significance.Kind.WALD,
          f,
          ChiSquaredDistribution.of(count).survivalProbability(count * f));
    }
    f *= completeDf / eta;
    double df = pool.count() == 1 ? completeDf : df(count, pool.count(), increase, completeDf);
    return new Significance(
        Significance.Kind.WALD, f, FDistribution.of(count, df).survivalProbability(f));
  }

  /**
   * Returns Reiter's (2007) small-sample denominator df. His expansion needs more than 4 df both
   * between and within imputations. With fewer, the two are joined as by Barnard and Rubin.
   */
  private static double df(int count, int m, double increase, double completeDf) {
    double t = count * (m - 1.0);
    double adjusted = completeDf * (completeDf + 1) / (completeDf + 3);
    double a = increase * t / (t - 2);
    double less2 = adjusted - 2 * (1 + a);
    double less4 = adjusted - 4 * (1 + a);
    if (t <= 4 || less4 <= 0) {
      double between = t * (1 + 1.0 / count) * Math.pow(1 + 1 / increase, 2) / 2;
      return 1 / (1 / between + (1 + increase) / adjusted);
    }
    double series =
        less2 / ((1 + a) * (1 + a) * less4)
            + 8 * less2 / ((1 + a) * less4 * less4)
            + 4 / ((1 + a) * less4)
            + 4 / (less4 * less2)
            + 16 * less2 / Math.pow(less4, 3)
            + 8 / (less4 * less4);
    return 4 + 1 / (1 / less4 + a * a * series / (t - 4));
  }
}
