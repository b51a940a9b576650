package io.fregmice.app.input;

import io.fregmice.math.linear.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds values that probably stand for "no value": a repeated one far from all the others, or that
 * of a constant curve far from the curves that vary. Those of separate rows merge into that of all.
 */
final class FarCodes implements Serializable {
  private static final long serialVersionUID = 1;

  /** The distinct values that are kept at each end, and how many of them may be codes. */
  private static final int KEPT = 12;

  private static final int MOST_CODES = 3;

  /**
   * A gap sets a code apart if it is so many times the spread of the next values, and this share of
   * the bulk's.
   */
  private static final double OVER_TAIL = 3;

  /** Less will do for a zero or a negative number below values that are all positive. */
  private static final double OVER_TAIL_OF_POSITIVES = 1.5;

  private static final double OF_BULK = 0.3;

  /** A code lies at least so far from the steps of a short scale. */
  private static final double OFF_SCALE = 10;

  private static final int FEWEST_POINTS = 5;
  private static final double FAR_SDS = 5;

  /** The smallest distinct values, in order, with their counts. */
  private static final class End implements Serializable {
    private static final long serialVersionUID = 1;

    final double[] values = Matrices.filled(KEPT, Double.POSITIVE_INFINITY);
    final long[] counts = new long[KEPT];

    void add(double value, long count) {
      if (value > values[KEPT - 1] || count == 0) {
        return;
      }
      int place = 0;
      while (values[place] < value) {
        place++;
      }
      if (values[place] != value) {
        System.arraycopy(values, place, values, place + 1, KEPT - place - 1);
        System.arraycopy(counts, place, counts, place + 1, KEPT - place - 1);
        values[place] = value;
        counts[place] = 0;
      }
      counts[place] += count;
    }

    /** Returns the repeated values beyond a gap, given the spread of all but the ends. */
    DoubleStream apart(double bulk, boolean lowest) {
      for (int last = MOST_CODES - 1; last >= 0; last--) {
        double gap = values[last + 1] - values[last];
        double times =
            lowest && values[last] <= 0 && values[last + 1] > 0
                ? OVER_TAIL_OF_POSITIVES
                : OVER_TAIL;
        if (gap > times * (values[KEPT - 1] - values[last + 1]) && gap > OF_BULK * bulk) {
          return IntStream.rangeClosed(0, last)
              .filter(j -> counts[j] > 1)
              .mapToDouble(j -> values[j]);
        }
      }
      return DoubleStream.empty();
    }
  }

  private final End low = new End();

  /** Of the values' negatives. */
  private final End high = new End();

  private final TreeSet<Double> constants = new TreeSet<>();

  /**
   * Of the curves that vary: their number, the sum and the sum of squares of their means, and their
   * range.
   */
  private final double[] sums = new double[3];

  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;

  void add(double[] row) {
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    double sum = 0;
    int seen = 0;
    for (double value : row) {
      if (!Double.isNaN(value)) {
        low.add(value, 1);
        high.add(0 - value, 1);
        min = value < min ? value : min;
        max = value > max ? value : max;
        sum += value;
        seen++;
      }
    }
    if (min < max) {
      Matrices.addScaled(sums, 1, new double[] {1, sum / seen, Math.pow(sum / seen, 2)});
      least = Math.min(least, min);
      greatest = Math.max(greatest, max);
    } else if (seen >= FEWEST_POINTS && constants.size() <= MOST_CODES) {
      constants.add(min);
    }
  }

  void addAll(FarCodes other) {
    for (int j = 0; j < KEPT; j++) {
      low.add(other.low.values[j], other.low.counts[j]);
      high.add(other.high.values[j], other.high.counts[j]);
    }
    constants.addAll(other.constants);
    Matrices.addScaled(sums, 1, other.sums);
    least = Math.min(least, other.least);
    greatest = Math.max(greatest, other.greatest);
  }

  /**
   * Returns the repeated values off a short scale, such as a rating from 1 to 5. That is the
   * longest run of whole numbers, if it has most of the values.
   */
  private double[] offScale() {
    double[] values = Arrays.stream(low.values).filter(Double::isFinite).toArray();
    int first = 0;
    int last = 0;
    for (int start = 0, j = 1; j < values.length; j++) {
      start = values[j] == Math.rint(values[j]) && values[j] == values[j - 1] + 1 ? start : j;
      if (j - start > last - first) {
        first = start;
        last = j;
      }
    }
    if (first == last
        || 2 * Arrays.stream(low.counts, first, last + 1).sum()
            <= Arrays.stream(low.counts).sum()) {
      return new double[0];
    }
    double from = values[first];
    double to = values[last];
    double far = Math.max(OFF_SCALE, OVER_TAIL * (to - from));
    // A count's tail thins out, where a code follows nothing.
    boolean above = last + 1 < values.length && values[last + 1] - to > far;
    boolean below =
        first > 0 && (from - values[first - 1] > far || (from >= 0 && values[first - 1] < 0));
    // A rare -1 before counts that fall from 0 is no step of their scale.
    boolean minusOne =
        first == 0
            && from == -1
            && to >= 3
            && low.counts[1] >= Math.max(low.counts[2], 3 * low.counts[0]);
    return IntStream.range(0, values.length)
        .filter(j -> low.counts[j] > 1)
        .mapToDouble(j -> values[j])
        .filter(value -> value > to ? above : value < from ? below : value == from && minusOne)
        .toArray();
  }

  /** Returns the suspects, in increasing order. */
  double[] found() {
    if (Double.isInfinite(low.values[KEPT - 1])) {
      return offScale();
    }
    double bulk = -high.values[KEPT - 1] - low.values[KEPT - 1];
    // The only negative value, if it is commoner than its neighbour or alone in being whole.
    boolean negative =
        low.values[0] < 0
            && low.values[0] == Math.rint(low.values[0])
            && low.values[1] >= 0
            && low.counts[0] > 2
            && (low.counts[0] > 2 * low.counts[2]
                || Arrays.stream(low.values).anyMatch(value -> value != Math.rint(value)));
    double mean = sums[1] / sums[0];
    double sd = Math.sqrt(Math.max(0, sums[2] / sums[0] - mean * mean));
    return Stream.of(
            low.apart(bulk, true),
            high.apart(bulk, false).map(value -> 0 - value),
            DoubleStream.of(low.values[0]).filter(unused -> negative),
            constants.stream()
                .mapToDouble(value -> value)
                .filter(
                    value ->
                        constants.size() <= MOST_CODES
                            && sums[0] >= KEPT
                            && (value < least || value > greatest)
                            && Math.abs(value - mean) > FAR_SDS * sd))
        .flatMapToDouble(some -> some)
        .distinct()
        .sorted()
        .toArray();
  }
}
