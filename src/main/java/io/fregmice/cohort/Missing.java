package io.fregmice.cohort;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * Where one variable has gaps.
 *
 * @param incomplete the rows with a gap
 * @param wholly the rows with nothing else
 * @param values the number of values that are missing
 */
public record Missing(BitSet incomplete, BitSet wholly, long values) implements Serializable {
  public static Missing of(double[][] rows) {
    BitSet incomplete = new BitSet();
    BitSet wholly = new BitSet();
    long values = 0;
    for (int row = 0; row < rows.length; row++) {
      int gaps = 0;
      for (double value : rows[row]) {
        gaps += Double.isNaN(value) ? 1 : 0;
      }
      incomplete.set(row, gaps > 0);
      wholly.set(row, gaps == rows[row].length);
      values += gaps;
    }
    return new Missing(incomplete, wholly, values);
  }

  /** Returns the gaps of all parts, given the place in the whole of each part's rows. */
  public static Missing joined(List<Missing> parts, int[][] places) {
    BitSet incomplete = new BitSet();
    BitSet wholly = new BitSet();
    for (int part = 0; part < places.length; part++) {
      int[] own = places[part];
      parts.get(part).incomplete.stream().forEach(row -> incomplete.set(own[row]));
      parts.get(part).wholly.stream().forEach(row -> wholly.set(own[row]));
    }
    return new Missing(incomplete, wholly, parts.stream().mapToLong(Missing::values).sum());
  }

  /** Returns the number of rows with a gap. */
  public int rows() {
    return incomplete.cardinality();
  }
}
