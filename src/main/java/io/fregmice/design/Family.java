package io.fregmice.design;

import io.fregmice.data.VariableType;

/** The distribution of a response, with its canonical link. */
public enum Family {
  GAUSSIAN,
  BINOMIAL,
  POISSON,

  /**
   * Proportional hazards. η is the log cumulative hazard, and its mean is the chance of surviving.
   */
  COX;

  /** Returns the usual family for a type of variable. */
  public static Family of(VariableType type) {
    return switch (type) {
      case CONTINUOUS, ORDINAL -> GAUSSIAN;
      case BINARY, CATEGORICAL -> BINOMIAL;
      case COUNT -> POISSON;
    };
  }

  /** Returns μ for the linear predictor η. */
  public double mean(double eta) {
    return switch (this) {
      case GAUSSIAN -> eta;
      case BINOMIAL -> 1 / (1 + Math.exp(-eta));
      case POISSON -> Math.exp(eta);
      case COX -> Math.exp(-Math.exp(eta));
    };
  }

  /** Returns η for the mean μ. */
  public double link(double mean) {
    return switch (this) {
      case GAUSSIAN -> mean;
      case BINOMIAL -> Math.log(mean / (1 - mean));
      case POISSON -> Math.log(mean);
      case COX -> Math.log(-Math.log(mean));
    };
  }

  /** Returns w = |dμ/dη|. */
  public double weight(double mean) {
    return switch (this) {
      case GAUSSIAN -> 1;
      case BINOMIAL -> mean * (1 - mean);
      case POISSON -> mean;
      case COX -> mean > 0 ? -mean * Math.log(mean) : 0;
    };
  }

  /** Returns dw/dη. */
  public double weightSlope(double mean) {
    return this == BINOMIAL ? weight(mean) * (1 - 2 * mean) : mean;
  }

  /** Returns −2 log likelihood, less a constant chosen to keep it small. */
  public double deviance(double y, double eta, double mean) {
    if (this == BINOMIAL) {
      return 2 * (Math.max(eta, 0) - y * eta - Math.log(eta > 0 ? mean : 1 - mean));
    }
    return 2 * (mean - y + (y > 0 ? y * (Math.log(y) - eta) : 0));
  }

  /** Returns an η near the observation, from which to start iterating. */
  public double start(double y) {
    return this == BINOMIAL ? Math.log((y + 0.5) / (1.5 - y)) : Math.log(y + 0.1);
  }
}
