package io.fregmice.impute.latent.margin;

import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.StandardNormal;

/**
 * The latent values that give one value of a variable: a point, or all that lie between limits.
 *
 * @param unit the length in which a distance from a limit is measured
 */
public record Interval(double lower, double upper, double unit) {
  public Interval(double lower, double upper) {
    this(lower, upper, 1);
  }

  /** Returns the interval of the latent value over a divisor. Places in it stay what they were. */
  Interval over(double divisor) {
    return new Interval(lower / divisor, upper / divisor, unit / divisor);
  }

  /** Stands for any point, where the latent value itself is kept elsewhere. */
  static final Interval EXACT = new Interval(0, 0);

  /** The place of an exact value, and of one that has not had a place yet. */
  public static final float MIDDLE = 0.5f;

  static Interval point(double latent) {
    return new Interval(latent, latent);
  }

  public boolean isPoint() {
    return lower == upper;
  }

  /** Draws from a normal distribution, given that the value is in the interval. */
  public double draw(double mean, double sd, Randomness random) {
    double first = mean + sd * random.normal();
    return first >= lower && first <= upper ? first : drawTruncated(mean, sd, random);
  }

  private double drawTruncated(double mean, double sd, Randomness random) {
    return sd == 0 || isPoint()
        ? Math.max(lower, Math.min(upper, mean))
        : mean + sd * StandardNormal.between((lower - mean) / sd, (upper - mean) / sd, random);
  }

  /**
   * Returns a latent value's place: its share of the way through, or its distance from the one
   * finite limit. A value that keeps its place follows the limits smoothly when a new fit moves
   * them.
   */
  public double placeOf(double latent) {
    if (Double.isInfinite(lower)) {
      return Double.isInfinite(upper) ? latent / unit : (upper - latent) / unit;
    }
    return Double.isInfinite(upper)
        ? (latent - lower) / unit
        : isPoint() ? MIDDLE : (latent - lower) / (upper - lower);
  }

  /** Returns the latent value at a place. */
  public double at(double place) {
    if (Double.isInfinite(lower)) {
      return Double.isInfinite(upper) ? unit * place : upper - unit * Math.abs(place);
    }
    return Double.isInfinite(upper)
        ? lower + unit * Math.abs(place)
        : lower + Math.min(Math.abs(place), 1) * (upper - lower);
  }

  /** Returns the share of a standard normal that lies below the interval's middle. */
  public double midRank() {
    return (StandardNormal.cdf(lower) + StandardNormal.cdf(upper)) / 2;
  }
}
