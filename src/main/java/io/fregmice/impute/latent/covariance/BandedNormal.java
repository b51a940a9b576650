package io.fregmice.impute.latent.covariance;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;

/**
 * A normal distribution of long curves that costs only a few operations a point. The smooth
 * coordinates z = W r have the sample's covariance C, and the curve given them is Markov noise
 * given them. With Q the noise's precision and V = W Q⁻¹ W', a standardised curve's precision is
 *
 * <pre>P = Q + W'D W,  D = C⁻¹ − V⁻¹.</pre>
 *
 * @param band that of Q, as {@link Autoregression#precision} has it
 * @param excess D
 */
record BandedNormal(
    double[] sds, Knots knots, double[][] band, double[][] excess, double[] inverseSds) {
  BandedNormal(double[] sds, Knots knots, double[][] band, double[][] excess) {
    this(sds, knots, band, excess, Tabulate.values(sds.length, t -> 1 / sds[t]));
  }

  /**
   * A point's regression rests on about so many values, so few rows share it along t. But curves
   * change, as from night to day, so it reaches past this share of the grid only to have the
   * fewest.
   */
  private static final int ENOUGH = 3_000;

  private static final int FEWEST = 80;
  private static final double REACH = 0.02;

  static BandedNormal of(BandSums.Standardised sample) {
    Knots knots = sample.knots();
    int reach =
        Math.max(
            FEWEST / (2 * sample.rows()),
            Math.min(ENOUGH / (2 * sample.rows()), (int) (REACH * sample.sds().length)));
    Autoregression noise = Autoregression.of(sample.band(), reach);
    double[][] own = noise.covarianceOf(knots.rowsAt(Ordering.all(sample.sds().length)));
    // C leans on V only as far as its size demands.
    double lean = knots.count() / (knots.count() + 2.0 * sample.rows());
    double[][] shrunk = Matrices.scaled(1 - lean, sample.smooth());
    Matrices.addScaled(shrunk, lean, own);
    double[][] excess = Cholesky.of(shrunk).inverse();
    Matrices.addScaled(excess, -1, Cholesky.of(own).inverse());
    return new BandedNormal(sample.sds(), knots, noise.precision(), excess);
  }

  int order() {
    return band[0].length / 2;
  }

  /** Returns (row − centre)/SD, with NaN taken as zero. */
  double[] standardised(double[] row, double[] centre) {
    double[] standardised = new double[row.length];
    for (int t = 0; t < row.length; t++) {
      standardised[t] = Double.isNaN(row[t]) ? 0 : (row[t] - centre[t]) * inverseSds[t];
    }
    return standardised;
  }

  /** Returns (Q r) at a point. */
  double bandTimes(int t, double[] r) {
    double[] row = band[t];
    int first = t - order();
    double sum = 0;
    if (row.length == 2 * BandedCovariance.ORDER + 1 && first >= 0 && t + order() < r.length) {
      // A fixed count is unrolled. The point before t, which a sweep has just moved, comes last.
      double ahead = row[BandedCovariance.ORDER] * r[t];
      for (int j = 0; j < BandedCovariance.ORDER; j++) {
        sum += row[j] * r[first + j];
        ahead += row[BandedCovariance.ORDER + 1 + j] * r[t + 1 + j];
      }
      return ahead + sum;
    }
    for (int j = Math.max(0, -first), end = Math.min(row.length, r.length - first); j < end; j++) {
      sum += row[j] * r[first + j];
    }
    return sum;
  }
}
