package io.fregmice.impute.draw;

/**
 * The statistical thresholds by which draws are chosen and tuned. docs/methods/imputation.md states
 * them for users.
 */
public final class Thresholds {
  /** Curves are sparse below this share of observed points. */
  public static final double SPARSE = 0.3;

  /** The same, if some point is observed less than twice. */
  public static final double PATCHY = 0.5;

  /** Residuals are skewed if their skewness passes this, and the next in standard errors. */
  public static final double SKEWED = 0.5;

  public static final double BEYOND_CHANCE = 2.5;

  /** A point mass has at least this share of the values. */
  public static final double POINT_MASS = 0.05;

  /** The share of normal draws that may fall below zero, where no observed value does. */
  public static final double NEGATIVE = 0.01;

  /** With at most so many whole values, each has a probability of its own. */
  public static final int FEW_VALUES = 30;

  /** Up to this many points a dense covariance is quick, and past the next it is out of reach. */
  public static final int SHORT_CURVE = 200;

  public static final int LONGEST_DENSE = 3_000;

  /** A banded covariance is chosen while its error is at most this many times the dense one's. */
  public static final double BANDED_ERROR = 1.05;

  /**
   * The correlation with their start that slice steps may leave in a turn, and after a fresh start.
   */
  public static final double AFTER_TURN = 0.2;

  public static final double AFTER_START = 0.01;

  /** A grid point is thinly observed if under this share of the curves have it. */
  public static final double THIN = 0.25;

  private Thresholds() {}
}
