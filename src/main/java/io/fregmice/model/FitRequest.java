package io.fregmice.model;

import io.fregmice.model.fit.Balance;
import io.fregmice.model.means.Standardisation;
import io.fregmice.model.term.Directions;
import io.fregmice.model.variance.CovarianceType;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of each fit, besides its coefficients.
 *
 * @param directions those whose degrees of freedom are needed
 * @param span directions of which any combination's degrees of freedom may be needed, or null
 * @param tests whether penalised blocks are to be tested by their leading components
 * @param goodness whether the goodness of fit is reported
 * @param balanced what is asked of the fit under a {@link Balance}; null if that is not needed
 * @param means those of each contrast
 */
public record FitRequest(
    CovarianceType covariance,
    List<Directions> directions,
    @Nullable Directions span,
    boolean tests,
    boolean goodness,
    @Nullable FitRequest balanced,
    List<Standardisation> means)
    implements Serializable {
  /** Makes a request with no contrasts or joint tests. */
  public FitRequest(
      CovarianceType covariance,
      List<Directions> directions,
      @Nullable Directions span,
      boolean tests,
      boolean goodness) {
    this(covariance, directions, span, tests, goodness, null, List.of());
  }
}
