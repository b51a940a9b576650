package io.fregmice.impute.draw;

import io.fregmice.cohort.Column;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import java.util.Arrays;

/**
 * A predictor as bounded columns: a factor's indicators, or a number's standard score with its
 * extremes held in. A curve counts by its mean.
 */
public record Covariate(
    String name, int levels, double least, double greatest, double mean, double sd) {
  /** The share of the values, at each end, that is held in. */
  private static final double TAIL = 0.02;

  public static Covariate of(Column column) {
    double[] sorted =
        Arrays.stream(column.rows())
            .mapToDouble(Moments::observedMean)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    int tail = (int) (TAIL * sorted.length);
    // A rare value of a variable that is otherwise constant is no extreme.
    int held = sorted.length > 0 && sorted[tail] < sorted[sorted.length - 1 - tail] ? tail : 0;
    double least = sorted.length > 0 ? sorted[held] : 0;
    double greatest = sorted.length > 0 ? sorted[sorted.length - 1 - held] : 0;
    Moments moments = new Moments(1);
    Arrays.stream(sorted)
        .forEach(value -> moments.add(0, Math.max(least, Math.min(greatest, value))));
    return new Covariate(
        column.name(),
        column.variable().levels().size(),
        least,
        greatest,
        moments.mean(0),
        moments.sd(0));
  }

  /** Returns the columns of a straight effect. */
  public double[] straight(double[] row) {
    if (levels > 2) {
      return Tabulate.values(levels - 1, level -> row[0] == level + 1 ? 1 : 0);
    }
    return new double[] {
      sd > 0 ? (Math.max(least, Math.min(greatest, Moments.observedMean(row))) - mean) / sd : 0
    };
  }

  /** Returns those, and a number's square. */
  public double[] bowed(double[] row) {
    double[] straight = straight(row);
    return levels > 0 ? straight : new double[] {straight[0], (straight[0] * straight[0] - 1) / 2};
  }
}
