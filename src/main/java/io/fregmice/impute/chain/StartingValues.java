package io.fregmice.impute.chain;

import io.fregmice.cohort.Gaps;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.plan.Target;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import java.util.Arrays;
import java.util.BitSet;

/** Fills each gap from a random subject in whom the variable is observed. */
final class StartingValues {
  private StartingValues() {}

  static double[][] of(Target target, Randomness random) {
    double[][] observed = target.observed().rows();
    double[][] rows = new double[target.recipients().size()][];
    BitSet gaps = target.observed().withGaps();
    boolean partly = target.isPartlyObserved();
    for (int i = 0; i < rows.length; i++) {
      double[] own = observed[target.recipients().rowIds()[i]];
      int donorRow = target.donors()[random.below(target.donors().length)];
      double[] donor = observed[donorRow];
      if (target.choices().sparse()) {
        // Straight lines, since a sparse curve's pointwise mean is mostly noise.
        rows[i] =
            Gaps.bridged(target.recipients().isBlank(i) ? donor : own, new double[own.length]);
      } else if (!partly && !gaps.get(donorRow)) {
        rows[i] = donor;
      } else if (target.variable().type() == VariableType.CONTINUOUS) {
        // A jump at a gap's edge would enter the residual covariance, and be slow to leave it.
        rows[i] = Gaps.bridged(own, Gaps.bridged(donor, target.means()));
      } else {
        rows[i] =
            Tabulate.values(own.length, t -> firstObserved(own[t], donor[t], target.means()[t]));
      }
    }
    double[][] start =
        target.choices().margin() == MarginType.NORMAL ? rows : allowed(target, rows);
    return Tabulate.rows(start.length, i -> target.recipients().censored()[i].atLimits(start[i]));
  }

  /** A margin has latent values only for what the variable can be. */
  private static double[][] allowed(Target target, double[][] rows) {

    return target.completeInPlace(
        Tabulate.rows(
            rows,
            row ->
                Arrays.stream(row)
                    .map(value -> Math.max(target.range()[0], Math.min(target.range()[1], value)))
                    .map(
                        value ->
                            target.variable().isFactor()
                                ? value
                                : target.variable().valueNearest(value))
                    .toArray()),
        target.recipients());
  }

  private static double firstObserved(double own, double donor, double mean) {
    return !Double.isNaN(own) ? own : Double.isNaN(donor) ? mean : donor;
  }
}
