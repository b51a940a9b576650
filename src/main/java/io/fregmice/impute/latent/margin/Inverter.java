package io.fregmice.impute.latent.margin;

import io.fregmice.cohort.Gaps;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the latent values behind whole rows. Under a pile, every row has at each point either an
 * exact value or the same interval. Such rows share one array of intervals, since millions of
 * references would take the collector longer than the draws take.
 */
public final class Inverter {
  private static final BitSet NO_GAPS = new BitSet();

  /** At each point, the first interval that was seen there. */
  private final @Nullable Interval[] usual;

  public Inverter(int points) {
    usual = new Interval[points];
  }

  /**
   * Fills in a row's latent values, and returns its intervals.
   *
   * @param places each value's {@link Interval#placeOf place} in its interval; null for the middle
   */
  @SuppressWarnings("ReferenceEquality") // A margin hands out one object for a pile.
  public RowIntervals invert(
      Margin margin, double[] means, double[] values, float @Nullable [] places, double[] latents) {
    margin.setExact(latents, means, values);
    BitSet inexact = Gaps.in(latents);
    @Nullable Interval[] intervals = usual;
    for (int t : Gaps.listed(inexact)) {
      Interval interval = margin.interval(t, means[t], values[t]);
      latents[t] = interval.at(places == null ? Interval.MIDDLE : places[t]);
      if (interval.isPoint()) {
        inexact.clear(t);
      } else if (intervals[t] != interval) {
        if (intervals == usual && usual[t] != null) {
          intervals = usual.clone();
        }
        intervals[t] = interval;
      }
    }
    return new RowIntervals(NO_GAPS, inexact, intervals);
  }
}
