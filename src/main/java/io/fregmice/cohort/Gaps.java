package io.fregmice.cohort;

import java.util.BitSet;

/** Where the gaps in a curve are, and rough fills for them that need no model. */
public final class Gaps {
  private static final long INFINITE = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);

  private Gaps() {}

  /** Returns the points where a curve has NaN. It takes no branch, since they may be scattered. */
  public static BitSet in(double[] curve) {
    long[] words = new long[(curve.length + Long.SIZE - 1) / Long.SIZE];
    for (int w = 0; w < words.length; w++) {
      long word = 0;
      for (int t = w * Long.SIZE, end = Math.min(curve.length, t + Long.SIZE); t < end; t++) {
        long size = Double.doubleToRawLongBits(curve[t]) & Long.MAX_VALUE;
        word |= ((INFINITE - size) >>> 63) << (t & (Long.SIZE - 1));
      }
      words[w] = word;
    }
    return BitSet.valueOf(words);
  }

  /** Returns a set's points in order, several times as fast as its stream does. */
  public static int[] listed(BitSet set) {
    int[] points = new int[set.cardinality()];
    long[] words = set.toLongArray();
    for (int w = 0, j = 0; w < words.length; w++) {
      for (long word = words[w]; word != 0; word &= word - 1) {
        points[j++] = w * Long.SIZE + Long.numberOfTrailingZeros(word);
      }
    }
    return points;
  }

  /** Fills a curve's gaps with a template, tilted to meet the curve at each gap's edges. */
  public static double[] bridged(double[] curve, double[] template) {
    double[] filled = curve.clone();
    int before = -1;
    for (int after = 0; after <= curve.length; after++) {
      if (after < curve.length && Double.isNaN(curve[after])) {
        continue;
      }
      double right = after < curve.length ? curve[after] - template[after] : Double.NaN;
      double left =
          before >= 0 ? curve[before] - template[before] : Double.isNaN(right) ? 0 : right;
      double slope = Double.isNaN(right) ? 0 : (right - left) / (after - before);
      for (int t = before + 1; t < after; t++) {
        filled[t] = template[t] + left + slope * (t - before);
      }
      before = after;
    }
    return filled;
  }
}
