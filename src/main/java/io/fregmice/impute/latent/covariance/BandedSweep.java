package io.fregmice.impute.latent.covariance;

import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Randomness;

/**
 * A Gibbs sweep along a curve under a {@link BandedNormal}. When standardised, a point given all
 * others has mean r − (P r)/P_tt and variance 1/P_tt.
 */
final class BandedSweep {
  private final BandedNormal normal;

  /** The entries of W'D at each point, for the knots on its two sides. */
  private final double[] left;

  private final double[] right;

  /** In the curve's units: the shift of each point's mean for a unit of P r, and its SD. */
  private final double[] shifts;

  private final double[] spreads;

  BandedSweep(BandedNormal normal) {
    this.normal = normal;
    Knots knots = normal.knots();
    double[][] excess = normal.excess();
    int points = normal.sds().length;
    left = new double[points];
    right = new double[points];
    shifts = new double[points];
    spreads = new double[points];
    for (int t = 0; t < points; t++) {
      int k = knots.left()[t];
      double toLeft = knots.toLeft()[t];
      double toRight = knots.toRight()[t];
      left[t] = toLeft * excess[k][k] + toRight * excess[k + 1][k];
      right[t] = toLeft * excess[k][k + 1] + toRight * excess[k + 1][k + 1];
      double variance =
          1 / (normal.band()[t][normal.order()] + left[t] * toLeft + right[t] * toRight);
      shifts[t] = normal.sds()[t] * variance;
      spreads[t] = normal.sds()[t] * Math.sqrt(variance);
    }
  }

  void inPlace(double[] latents, double[] centre, RowIntervals intervals, Randomness random) {
    Knots knots = normal.knots();
    double[] r = normal.standardised(latents, centre);
    double[] pull = Matrices.combineRows(knots.coordinates(r), normal.excess());
    int[] points = intervals.inexact();
    for (int j = 0; j < points.length; ) {
      // Between two knots only their coordinates move, so the rest of D z can wait.
      int k = knots.left()[points[j]];
      double pullLeft = pull[k];
      double pullRight = pull[k + 1];
      double movedLeft = 0;
      double movedRight = 0;
      for (; j < points.length && knots.left()[points[j]] == k; j++) {
        int t = points[j];
        double toLeft = knots.toLeft()[t];
        double toRight = knots.toRight()[t];
        double smooth = toLeft * pullLeft + toRight * pullRight;
        double slope =
            normal.bandTimes(t, r) + (smooth + (left[t] * movedLeft + right[t] * movedRight));
        double next = intervals.at(t).draw(latents[t] - shifts[t] * slope, spreads[t], random);
        double move = (next - latents[t]) * normal.inverseSds()[t];
        latents[t] = next;
        r[t] += move;
        movedLeft += toLeft * move;
        movedRight += toRight * move;
      }
      Matrices.addScaled(pull, movedLeft, normal.excess()[k]);
      Matrices.addScaled(pull, movedRight, normal.excess()[k + 1]);
    }
  }
}
