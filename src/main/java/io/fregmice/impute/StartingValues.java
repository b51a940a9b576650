package io.fregmice.impute;

import io.fregmice.data.Column;
import io.fregmice.data.Randomness;
import io.fregmice.data.VariableType;
import java.util.stream.IntStream;

/** Fills each gap from a random subject in whom the variable is observed. */
final class StartingValues {
  private StartingValues() {}

  static Column fill(Target target, Randomness random) {
    double[][] observed = target.observed().rows();
    double[][] rows = new double[target.recipients().length][];
    boolean partly = target.isPartlyObserved();
    for (int i = 0; i < rows.length; i++) {
      double[] own = observed[target.recipients()[i]];
      double[] donor = observed[target.donors()[random.below(target.donors().length)]];
      if (!partly) {
        rows[i] = donor;
      } else if (target.variable().type() == VariableType.CONTINUOUS) {
        rows[i] = bridged(own, bridged(donor, target.means()));
      } else {
        rows[i] =
            IntStream.range(0, own.length)
                .mapToDouble(t -> firstObserved(own[t], donor[t], target.means()[t]))
                .toArray();
      }
    }
    return target.observed().with(target.recipients(), rows);
  }

  private static double firstObserved(double own, double donor, double mean) {
    return !Double.isNaN(own) ? own : Double.isNaN(donor) ? mean : donor;
  }

  /**
   * Fills a curve's gaps with a template, tilted to meet the curve at each gap's edges. A jump
   * there would enter the residual covariance, and take many iterations to leave it.
   */
  private static double[] bridged(double[] curve, double[] template) {
    double[] filled = curve.clone();
    int before = -1;
    for (int after = 0; after <= curve.length; after++) {
      if (after < curve.length && Double.isNaN(curve[after])) {
        continue;
      }
      double right = after < curve.length ? curve[after] - template[after] : Double.NaN;
      double left =
          before >= 0 ? curve[before] - template[before] : Double.isNaN(right) ? 0 : right;
      double slope = Double.isNaN(right) ? 0 : (right - left) / (after - before);
      for (int t = before + 1; t < after; t++) {
        filled[t] = template[t] + left + slope * (t - before);
      }
      before = after;
    }
    return filled;
  }
}
