package io.fregmice.impute;

import io.fregmice.data.Column;
import io.fregmice.data.Gaps;
import io.fregmice.data.Randomness;
import io.fregmice.data.VariableType;
import java.util.stream.IntStream;

/** Fills each gap from a random subject in whom the variable is observed. */
final class StartingValues {
  private StartingValues() {}

  static Column fill(Target target, Randomness random) {
    double[][] observed = target.observed().rows();
    double[][] rows = new double[target.recipients().size()][];
    boolean partly = target.isPartlyObserved();
    for (int i = 0; i < rows.length; i++) {
      double[] own = observed[target.recipients().subjects()[i]];
      double[] donor = observed[target.donors()[random.below(target.donors().length)]];
      if (!partly) {
        rows[i] = donor;
      } else if (target.variable().type() == VariableType.CONTINUOUS) {
        // A jump at a gap's edge would enter the residual covariance, and be slow to leave it.
        rows[i] = Gaps.bridged(own, Gaps.bridged(donor, target.means()));
      } else {
        rows[i] =
            IntStream.range(0, own.length)
                .mapToDouble(t -> firstObserved(own[t], donor[t], target.means()[t]))
                .toArray();
      }
    }
    return target.observed().with(target.recipients().subjects(), rows);
  }

  private static double firstObserved(double own, double donor, double mean) {
    return !Double.isNaN(own) ? own : Double.isNaN(donor) ? mean : donor;
  }
}
