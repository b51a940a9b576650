package io.fregmice.pool;

import io.fregmice.regress.CovarianceType;

/**
 * One way of making intervals and tests from a set of fits.
 *
 * @param bandDraws the maxima simulated for each simultaneous band; 0 for no bands or tests
 */
public record Inference(CovarianceType covariance, Intervals intervals, int bandDraws) {}
