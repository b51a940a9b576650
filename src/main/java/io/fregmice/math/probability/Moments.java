package io.fregmice.math.probability;

import io.fregmice.math.linear.Tabulate;
import java.io.Serializable;
import java.util.stream.IntStream;

/** Running pointwise means and variances by Welford's updates. NaN values are passed over. */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] counts;
  private final double[] means;
  private final double[] squares;

  public Moments(int width) {
    counts = new int[width];
    means = new double[width];
    squares = new double[width];
  }

  /** Returns the mean of one row's values that are not NaN, or NaN if it has none. */
  public static double observedMean(double[] row) {
    double sum = 0;
    int count = 0;
    for (double value : row) {
      sum += Double.isNaN(value) ? 0 : value;
      count += Double.isNaN(value) ? 0 : 1;
    }
    return sum / count;
  }

  public void add(double[] row) {
    for (int g = 0; g < row.length; g++) {
      add(g, row[g]);
    }
  }

  public void add(int g, double value) {
    if (!Double.isNaN(value)) {
      double deviation = value - means[g];
      counts[g]++;
      means[g] += deviation / counts[g];
      squares[g] += deviation * (value - means[g]);
    }
  }

  public int count(int g) {
    return counts[g];
  }

  /** Returns the mean, or NaN with no values. */
  public double mean(int g) {
    return counts[g] == 0 ? Double.NaN : means[g];
  }

  /** Returns the variance with divisor n − 1, or NaN with fewer than two values. */
  public double variance(int g) {
    return counts[g] < 2 ? Double.NaN : squares[g] / (counts[g] - 1);
  }

  public double sd(int g) {
    return Math.sqrt(variance(g));
  }

  public double[] means() {
    return Tabulate.values(means.length, this::mean);
  }

  public double[] sds() {
    return Tabulate.values(means.length, this::sd);
  }

  /** Returns the root of the mean pointwise variance, or 0 where there is none. */
  public double typicalSd() {
    return Math.sqrt(
        IntStream.range(0, means.length)
            .filter(g -> counts[g] > 1)
            .mapToDouble(this::variance)
            .average()
            .orElse(0));
  }
}
