package io.fregmice.model.response;

/** Ties a mean μ to the linear predictor η. */
public enum Link {
  IDENTITY,
  LOGIT,
  LOG,
  /** η is a log cumulative hazard, and μ the chance of surviving. */
  LOG_LOG;

  public double mean(double eta) {
    return switch (this) {
      case IDENTITY -> eta;
      case LOGIT -> 1 / (1 + Math.exp(-eta));
      case LOG -> Math.exp(eta);
      case LOG_LOG -> Math.exp(-Math.exp(eta));
    };
  }

  public double eta(double mean) {
    return switch (this) {
      case IDENTITY -> mean;
      case LOGIT -> Math.log(mean / (1 - mean));
      case LOG -> Math.log(mean);
      case LOG_LOG -> Math.log(-Math.log(mean));
    };
  }

  /** Returns w = |dμ/dη|. */
  public double weight(double mean) {
    return switch (this) {
      case IDENTITY -> 1;
      case LOGIT -> mean * (1 - mean);
      case LOG -> mean;
      case LOG_LOG -> mean > 0 ? -mean * Math.log(mean) : 0;
    };
  }

  /** Returns log(1/(1 + e^−x)), which does not overflow. */
  static double logPlogis(double x) {
    return Math.min(x, 0) - Math.log1p(Math.exp(-Math.abs(x)));
  }
}
