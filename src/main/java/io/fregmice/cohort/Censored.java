package io.fregmice.cohort;

import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * The gaps of one row that are known to lie past a limit.
 *
 * @param within for each of those points, the values that it may have. One end is infinite
 */
public record Censored(int[] points, Bounds[] within) implements Serializable {
  public static final Censored NONE = new Censored(new int[0], new Bounds[0]);

  public static Censored of(SortedMap<Integer, Bounds> byPoint) {
    return byPoint.isEmpty()
        ? NONE
        : new Censored(
            byPoint.keySet().stream().mapToInt(t -> t).toArray(),
            byPoint.values().toArray(Bounds[]::new));
  }

  public boolean isEmpty() {
    return points.length == 0;
  }

  /** Returns the finite end of a range. */
  public static double limit(Bounds within) {
    return Double.isFinite(within.min()) ? within.min() : within.max();
  }

  /** Returns a row with the limits in those points. */
  public double[] atLimits(double[] row) {
    double[] filled = isEmpty() ? row : row.clone();
    IntStream.range(0, points.length).forEach(j -> filled[points[j]] = limit(within[j]));
    return filled;
  }

  /** Returns those of its points at which a row has a gap. */
  public Censored among(double[] row) {
    int[] kept = Tabulate.where(points.length, j -> Double.isNaN(row[points[j]]));
    return kept.length == points.length
        ? this
        : new Censored(
            Ordering.pick(points, kept),
            Arrays.stream(kept).mapToObj(j -> within[j]).toArray(Bounds[]::new));
  }
}
