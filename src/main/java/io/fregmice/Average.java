package io.fregmice;

import io.fregmice.infer.ContrastResult;

/**
 * A mean over the cohort, or a comparison of two, at one point: a row of means.csv or
 * contrasts.csv.
 */
public final class Average {
  private final ContrastResult.Line line;

  Average(ContrastResult.Line line) {
    this.line = line;
  }

  /** Returns a mean's level, or a comparison such as {@code b - a}. */
  public String label() {
    return line.label();
  }

  /** Returns its group, such as {@code sex=F}, or an empty text. */
  public String by() {
    return line.by();
  }

  /** Returns the response's level whose probability it is, or an empty text. */
  public String outcome() {
    return line.outcome();
  }

  /** Returns a grid point or a time of survival, or NaN for a scalar. */
  public double t() {
    return line.t();
  }

  public double estimate() {
    return line.estimate();
  }

  public double standardError() {
    return line.standardError();
  }

  public double df() {
    return line.df();
  }

  /** Returns the lower end of the pointwise interval. */
  public double low() {
    return line.low();
  }

  public double high() {
    return line.high();
  }

  /** Returns the lower end of the contrast's band; NaN for a mean. */
  public double bandLow() {
    return line.bandLow();
  }

  public double bandHigh() {
    return line.bandHigh();
  }

  /** Returns a comparison's p-value at this point alone. */
  public double pValue() {
    return line.pValue();
  }
}
