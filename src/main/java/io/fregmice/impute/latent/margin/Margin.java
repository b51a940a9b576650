package io.fregmice.impute.latent.margin;

import java.util.Arrays;

/**
 * A fitted monotone map from a latent normal value to a variable's value. It may differ between
 * grid points t, and with the subject's fitted mean there.
 */
public interface Margin {
  Margin NORMAL =
      new Margin() {
        @Override
        public Interval interval(int t, double mean, double value) {
          return Interval.point(value);
        }

        @Override
        public double value(int t, double mean, double latent) {
          return latent;
        }
      };

  Interval interval(int t, double mean, double value);

  /**
   * Sets those of a row's latent values that are exact, as a shortcut. NaN stands wherever {@link
   * #interval} must be asked.
   */
  default void setExact(double[] latents, double[] means, double[] values) {
    Arrays.fill(latents, Double.NaN);
  }

  double value(int t, double mean, double latent);

  /** Whether some values tell only an interval in which the latent one lies. */
  default boolean censors() {
    return false;
  }

  /** Returns the margin of a row whose residuals are so many times the usual size. */
  default Margin scaled(double sd) {
    Margin usual = this;
    return new Margin() {
      @Override
      public Interval interval(int t, double mean, double value) {
        return usual.interval(t, mean, value).over(sd);
      }

      @Override
      public double value(int t, double mean, double latent) {
        return usual.value(t, mean, sd * latent);
      }

      @Override
      public boolean censors() {
        return usual.censors();
      }
    };
  }
}
