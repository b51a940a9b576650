package io.fregmice.math.probability;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import org.apache.commons.statistics.distribution.GammaDistribution;

/** Counts of variance μ + αμ². With α near 0 they are Poisson's. */
public final class NegativeBinomial {
  private static final double LEAST = 1e-9;

  /** Past this mean, a gamma distribution of the same variance stands in. */
  private static final double LARGE_MEAN = 500;

  private NegativeBinomial() {}

  /**
   * Returns the α that solves Pearson's equation, mean (y − μ)²/(μ + αμ²) = 1, by Fisher's scoring.
   */
  public static double dispersion(double[] values, double[] means, double[] counts) {
    double total = Matrices.sum(counts);
    double alpha = LEAST;
    for (int step = 0; step < 8; step++) {
      double pearson = 0;
      double slope = 0;
      for (int i = 0; i < values.length; i++) {
        if (counts[i] > 0) {
          pearson +=
              counts[i]
                  * (Math.pow(values[i] - means[i], 2)
                      / (means[i] * (1 + alpha * means[i]) + 1e-12));
          slope += counts[i] * (means[i] / (1 + alpha * means[i]));
        }
      }
      alpha =
          Math.max(LEAST, Math.min(100, alpha + (pearson / total - 1) / (slope / total + 1e-12)));
    }
    return alpha;
  }

  /** The same for rows of values with gaps, each row with its weight. */
  public static double dispersion(double[][] values, double[][] means, double[] weights) {
    double[] all = Matrices.flatten(values);
    return dispersion(
        all,
        Matrices.flatten(means),
        Tabulate.values(all.length, j -> Double.isNaN(all[j]) ? 0 : weights[j / values[0].length]));
  }

  /** Returns the least count whose distribution function reaches a probability. */
  public static double quantile(double probability, double mean, double dispersion) {
    double alpha = Math.max(LEAST, dispersion);
    if (!(mean > 0)) {
      return mean;
    }
    if (mean > LARGE_MEAN) {
      double scale = 1 + alpha * mean;
      return Math.rint(
          GammaDistribution.of(mean / scale, scale).inverseCumulativeProbability(probability));
    }
    double mass = Math.exp(-Math.log1p(alpha * mean) / alpha);
    double below = mass;
    int count = 0;
    while (below < probability && (count < mean || mass > 1e-14)) {
      mass *= mean * (1 + alpha * count) / ((1 + alpha * mean) * ++count);
      below += mass;
    }
    return count;
  }
}
