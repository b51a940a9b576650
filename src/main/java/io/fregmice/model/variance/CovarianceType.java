package io.fregmice.model.variance;

import io.fregmice.cohort.Structure;
import io.fregmice.model.term.Layout;

/** How the covariance of the coefficients is estimated. */
public enum CovarianceType {
  /** Allows for correlation along the curve and within clusters, or for the uncertainty in λ. */
  ROBUST,
  /** φH, the Bayesian posterior covariance that the paper uses. */
  MODEL;

  /**
   * Whether it comes to a sandwich. Crossed levels, and independent scalars of a stated variance,
   * have none.
   */
  public boolean isSandwich(Layout layout, Structure rows) {
    return this == ROBUST
        && rows.outermost().isPresent()
        && (rows.survey().isPresent()
            || rows.clustered()
            || layout.response().isCurve()
            || !layout.responseModel().statesVariance());
  }
}
