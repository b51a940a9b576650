package io.fregmice;

import io.fregmice.predict.Forecast;
import io.fregmice.predict.Training;

/** A new row's prediction at one point: a row of the table that the command predict writes. */
public final class Prediction {
  private final String id;
  private final double t;
  private final String outcome;
  private final Forecast forecast;
  private final int point;

  Prediction(String id, Training training, Forecast forecast, int point) {
    this.id = id;
    this.forecast = forecast;
    this.point = point;
    t = training.t(point);
    outcome = training.outcome(point);
  }

  /** Returns the row's id, or else its number from 1. */
  public String id() {
    return id;
  }

  /** Returns a curve's grid point, or the time of a chance of survival; else NaN. */
  public double t() {
    return t;
  }

  /** Returns the level that this is the chance of, for a response with several; else empty text. */
  public String outcome() {
    return outcome;
  }

  public double estimate() {
    return forecast.estimates()[point];
  }

  public double standardError() {
    return forecast.errors()[point];
  }

  /** Returns the two ends of the interval for the row's mean response. */
  public double[] confidenceInterval() {
    return new double[] {forecast.low()[point], forecast.high()[point]};
  }

  /**
   * Returns the two ends of the interval for the response itself; NaN where that has no meaning.
   */
  public double[] predictionInterval() {
    return new double[] {forecast.least()[point], forecast.most()[point]};
  }
}
