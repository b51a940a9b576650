package io.fregmice.impute.latent.margin;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Gaps;
import io.fregmice.math.linear.Tabulate;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What a row's values tell of the latent ones. At each point that is the latent value itself, an
 * interval, or nothing.
 */
public final class RowIntervals {
  private final BitSet gaps;
  private final BitSet inexact;

  /** Read only at the inexact points, so rows may share it. */
  private final @Nullable Interval[] byPoint;

  RowIntervals(BitSet gaps, BitSet inexact, @Nullable Interval[] byPoint) {
    this.gaps = gaps;
    this.inexact = inexact;
    this.byPoint = byPoint;
  }

  /** Takes each point's interval, with null where nothing is known. */
  public static RowIntervals of(@Nullable Interval[] intervals) {
    BitSet gaps = new BitSet();
    BitSet inexact = new BitSet();
    for (int t = 0; t < intervals.length; t++) {
      Interval interval = intervals[t];
      if (interval == null) {
        gaps.set(t);
      } else if (!interval.isPoint()) {
        inexact.set(t);
      }
    }
    return new RowIntervals(gaps, inexact, intervals);
  }

  /** Returns the same, with nothing known where a pattern has NaN. */
  public RowIntervals knownAs(double[] pattern) {
    BitSet hidden = Gaps.in(pattern);
    hidden.or(gaps);
    BitSet left = (BitSet) inexact.clone();
    left.andNot(hidden);
    return new RowIntervals(hidden, left, byPoint);
  }

  /** Returns the points of which something is known. */
  public int[] known() {
    return Tabulate.where(byPoint.length, t -> !gaps.get(t));
  }

  /** Returns the points that are known only to lie in an interval, in order. */
  public int[] inexact() {
    return Gaps.listed(inexact);
  }

  /** Returns the interval of one of the {@link #inexact} points. */
  public Interval at(int t) {
    return requireNonNull(byPoint[t]);
  }
}
