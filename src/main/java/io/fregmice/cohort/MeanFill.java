package io.fregmice.cohort;

import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;

/**
 * What mean imputation fills a variable with: its weighted mean, or the commonest of many levels.
 */
public final class MeanFill {
  private final boolean nominal;
  private final double[] sums;

  /** The weight at each point, or of each level. */
  private final double[] totals;

  public MeanFill(Variable variable) {
    nominal = variable.levels().size() > 2;
    sums = new double[variable.grid().size()];
    totals = new double[nominal ? variable.levels().size() : sums.length];
  }

  /** Takes in some of the variable's rows. */
  public MeanFill add(Column column, double[] weights) {
    for (int i = 0; i < weights.length; i++) {
      double[] row = column.rows()[i];
      for (int t = 0; t < row.length; t++) {
        if (!Double.isNaN(row[t])) {
          sums[t] += weights[i] * row[t];
          totals[nominal ? (int) row[t] : t] += weights[i];
        }
      }
    }
    return this;
  }

  /** Returns the fill, drawn straight across points that nobody has. */
  double[] values() {
    return nominal
        ? new double[] {Ordering.descending(totals)[0]}
        : Gaps.bridged(
            Tabulate.values(sums.length, t -> sums[t] / totals[t]), new double[sums.length]);
  }

  public Column filled(Column column) {
    return column.filledWith(values());
  }
}
