package io.fregmice.model.variance;

import static java.util.Objects.requireNonNull;

import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Directions;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A fit's complete-data degrees of freedom.
 *
 * @param overall those of every contrast, unless they differ
 * @param spreads how the variance of each direction that was asked about would vary; else empty
 * @param span the same for the span that was asked about, unless it is too wide
 */
public record DegreesOfFreedom(
    double overall,
    Map<Directions, SandwichMoments> spreads,
    @Nullable SandwichMoments span,
    Source source)
    implements Serializable {
  /** What the covariance is estimated from. */
  public enum Source {
    MODEL,
    SANDWICH,
    SURVEY
  }

  public static DegreesOfFreedom of(double df) {
    return new DegreesOfFreedom(df, Map.of(), null, Source.MODEL);
  }

  /** Whether each contrast has its own, by Satterthwaite's approximation. */
  public boolean differs() {
    return !spreads.isEmpty() && source != Source.SURVEY;
  }

  /**
   * Whether the spreads are a sandwich's. A survey's only show which terms rest on few of its
   * units.
   */
  public boolean hasSandwich() {
    return source != Source.MODEL && !spreads.isEmpty();
  }

  public SandwichMoments spread(Directions directions) {
    return requireNonNull(spreads.get(directions), "the fit was not asked about this contrast");
  }

  public double df(Directions directions) {
    return differs() ? spread(directions).df() : overall;
  }

  /** Returns a contrast's df; where it varies along a predictor's grid, their harmonic mean. */
  public double df(Contrast contrast) {
    return differs() ? satterthwaite(contrast) : overall;
  }

  /** Returns the same from the spreads, whether or not intervals use them. */
  public double satterthwaite(Contrast contrast) {
    List<Directions> rows = contrast.directions();
    return rows.size() / rows.stream().mapToDouble(row -> 1 / spread(row).df()).sum();
  }

  /** Returns the largest share of a contrast's variance that the sandwich misses. */
  public double unseenShare(Contrast contrast) {
    return hasSandwich()
        ? contrast.directions().stream()
            .mapToDouble(row -> spread(row).unseenShare())
            .max()
            .orElse(0)
        : 0;
  }

  /** Returns the weighted mean of two, in which the other has this share. */
  public DegreesOfFreedom mixed(DegreesOfFreedom other, double share) {
    Map<Directions, SandwichMoments> mixed = new HashMap<>(spreads);
    mixed.replaceAll((directions, spread) -> spread.mixed(other.spread(directions), share));
    return new DegreesOfFreedom(
        overall + (overall == other.overall ? 0 : share * (other.overall - overall)),
        mixed,
        span == null || other.span == null ? null : span.mixed(other.span, share),
        source);
  }
}
