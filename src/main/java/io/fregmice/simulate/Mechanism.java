package io.fregmice.simulate;

import io.fregmice.data.Column;
import io.fregmice.data.InputException;
import io.fregmice.data.Randomness;
import io.fregmice.data.Words;
import io.fregmice.design.Family;
import io.fregmice.formula.Expression;
import io.fregmice.linalg.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A rule that hides values. It sees the complete data, so it is MCAR, MAR or MNAR by what it uses.
 *
 * @param quantile for {@link Kind#ABOVE}, the share of subjects who keep their value
 * @param stretch the share of a curve's points that is hidden, in one run at a random place
 */
public record Mechanism(
    String variable, Kind kind, Expression value, double quantile, double stretch)
    implements Serializable {
  /** What the expression gives. */
  public enum Kind {
    /** The probability of being missing. */
    PROBABILITY,
    /** The log odds of being observed. */
    LOGIT_OBSERVED,
    /** A score; subjects above its sample quantile are missing. */
    ABOVE
  }

  Column apply(Column column, Subjects complete, Randomness random) {
    double[] values =
        IntStream.range(0, complete.size()).mapToDouble(i -> value.at(complete.slots(i))).toArray();
    for (double given : values) {
      if (Double.isNaN(given) || (kind == Kind.PROBABILITY && (given < 0 || given > 1))) {
        throw new InputException(
            "missing."
                + variable
                + "."
                + Words.key(kind)
                + " came out as "
                + Words.rounded(given)
                + ". Make it a number, and a probability one from 0 to 1.");
      }
    }
    double threshold = kind == Kind.ABOVE ? sampleQuantile(values) : 0;
    int[] hidden =
        IntStream.range(0, values.length)
            .filter(
                i ->
                    switch (kind) {
                      case PROBABILITY -> random.uniform() < values[i];
                      case LOGIT_OBSERVED -> random.uniform() >= Family.BINOMIAL.mean(values[i]);
                      case ABOVE -> values[i] > threshold;
                    })
            .toArray();
    int length = (int) Math.max(1, Math.round(stretch * column.width()));
    double[][] rows = Matrices.copy(Matrices.rows(column.rows(), hidden));
    for (double[] row : rows) {
      int from = length == row.length ? 0 : random.below(row.length - length + 1);
      Arrays.fill(row, from, from + length, Double.NaN);
    }
    return column.with(hidden, rows);
  }

  /** The order statistic at or below R's default quantile: the same subjects lie above both. */
  private double sampleQuantile(double[] values) {
    return Arrays.stream(values).sorted().toArray()[(int) ((values.length - 1) * quantile + 1e-9)];
  }
}
