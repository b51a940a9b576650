package io.fregmice.impute.latent;

import io.fregmice.impute.latent.margin.Interval;

/**
 * The intervals of rows' latent values. Under a pile, all rows have at each point either an exact
 * value or the same interval. Such a row is kept as flags, since millions of references would take
 * the collector longer than the draws take.
 */
final class RowIntervals {
  /** At each point, the first interval that was seen there. */
  private final Interval[] usual;

  private final boolean[][] inUsual;
  private final Interval[][] others;

  RowIntervals(int rows, int points) {
    usual = new Interval[points];
    inUsual = new boolean[rows][];
    others = new Interval[rows][];
  }

  /** Takes a row's intervals, with {@link Interval#EXACT} for every point. */
  @SuppressWarnings("ReferenceEquality") // A margin hands out one object for a pile.
  void put(int rowId, Interval[] intervals) {
    boolean[] flags = new boolean[intervals.length];
    for (int t = 0; t < flags.length; t++) {
      flags[t] = intervals[t] != Interval.EXACT;
      if (flags[t] && intervals[t] != usual[t]) {
        if (usual[t] != null) {
          others[rowId] = intervals;
          return;
        }
        usual[t] = intervals[t];
      }
    }
    inUsual[rowId] = flags;
  }

  Interval[] get(int rowId) {
    if (others[rowId] != null) {
      return others[rowId];
    }
    boolean[] flags = inUsual[rowId];
    Interval[] intervals = new Interval[flags.length];
    for (int t = 0; t < flags.length; t++) {
      intervals[t] = flags[t] ? usual[t] : Interval.EXACT;
    }
    return intervals;
  }
}
