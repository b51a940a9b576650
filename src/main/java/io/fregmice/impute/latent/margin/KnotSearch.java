package io.fregmice.impute.latent.margin;

import java.util.Arrays;

/**
 * Finds a number's place among increasing knots from a guide table (Chen and Asau 1974), since a
 * bisection's branches could not be foreseen. The table's cells widen with the logarithm of the
 * distance from the first knot, as the knots of a skewed variable do.
 */
final class KnotSearch {
  private static final int DOUBLINGS = 10;

  /** A double's exponent and first six bits, which cut each doubling into 64 cells. */
  private static final int DROPPED_BITS = 46;

  /** The knots, and one more past the end. */
  private final double[] knots;

  private final double offset;
  private final long firstCell;

  /** For each cell, how many knots lie in the cells before it. */
  private final int[] guide;

  KnotSearch(double[] increasing) {
    int count = increasing.length;
    knots = Arrays.copyOf(increasing, count + 1);
    knots[count] = Double.POSITIVE_INFINITY;
    offset = Math.scalb(knots[count - 1] - knots[0], -DOUBLINGS) + Double.MIN_NORMAL;
    firstCell = Double.doubleToRawLongBits(offset) >> DROPPED_BITS;
    guide = new int[(DOUBLINGS << (52 - DROPPED_BITS)) + 2];
    int cell = 0;
    for (int k = 0; k <= count; k++) {
      for (int own = cellOf(knots[k]); cell <= own; cell++) {
        guide[cell] = k;
      }
    }
  }

  private int cellOf(double x) {
    long cell = Double.doubleToRawLongBits(x - knots[0] + offset) >> DROPPED_BITS;
    return Math.max(0, Math.min(guide.length - 1, (int) (cell - firstCell)));
  }

  /** Returns the index of the first knot above x, which is their number if none is. */
  int firstAbove(double x) {
    int count = knots.length - 1;
    int k = guide[cellOf(x)];
    // A cell seldom has two knots, so the first step is taken from a sign and not a branch.
    k += (int) (~Double.doubleToRawLongBits(x + 0.0 - knots[k]) >>> 63);
    while (k < count && knots[k] <= x) {
      k++;
    }
    return Math.min(k, count);
  }
}
