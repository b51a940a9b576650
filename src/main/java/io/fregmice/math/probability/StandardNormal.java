package io.fregmice.math.probability;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The distribution of a latent value. */
public final class StandardNormal {
  /** Quantiles stop here, where a probability can no longer be told from 1. */
  public static final double EDGE = 8;

  /** Past this many SDs, a normal tail is exponential to within 0.1%. */
  private static final double FAR_TAIL = 30;

  private static final double ROOT_TWO = Math.sqrt(2);

  private StandardNormal() {}

  public static double cdf(double z) {
    return Erfc.value(-z / ROOT_TWO) / 2;
  }

  public static double density(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  public static double quantile(double probability) {
    return Math.max(
        -EDGE, Math.min(EDGE, -ROOT_TWO * InverseErfc.value(2 * Math.min(probability, 1))));
  }

  /**
   * Draws from between two limits: by rejection where that is quick, else by inverting the tail
   * area that holds its digits.
   */
  public static double between(double lower, double upper, Randomness random) {
    return upper < -lower
        ? -mostlyAbove(-upper, -lower, random)
        : mostlyAbove(lower, upper, random);
  }

  private static double mostlyAbove(double lower, double upper, Randomness random) {
    return upper == Double.POSITIVE_INFINITY
        ? above(lower, random)
        : inverted(lower, upper, random);
  }

  private static double inverted(double lower, double upper, Randomness random) {
    if (lower >= FAR_TAIL) {
      return lower - Math.log1p(random.uniform() * Math.expm1(-lower * (upper - lower))) / lower;
    }
    double beyond = Erfc.value(upper / ROOT_TWO);
    double area = beyond + random.openUniform() * (Erfc.value(lower / ROOT_TWO) - beyond);
    return Math.max(lower, Math.min(upper, ROOT_TWO * InverseErfc.value(area)));
  }

  /** Beyond the mean, candidates are exponential at the rate that wastes fewest (Robert 1995). */
  private static double above(double lower, Randomness random) {
    double z;
    if (lower < 0) {
      do {
        z = random.normal();
      } while (z < lower);
      return z;
    }
    double rate = (lower + Math.sqrt(lower * lower + 4)) / 2;
    if (!Double.isFinite(rate)) {
      return lower;
    }
    do {
      z = lower + random.exponential() / rate;
    } while ((z - rate) * (z - rate) > 2 * random.exponential());
    return z;
  }
}
