package io.fregmice.design;

import io.fregmice.linalg.Matrices;

/**
 * The data of one fit.
 *
 * @param design D, a row per distinct subject
 * @param counts how often each was drawn: a bootstrap sample is not a copy
 * @param projected (Y − level) B, for a Gaussian response only
 * @param sumOfSquares Σ count (Y − level)², for a Gaussian response only
 */
public record Sample(
    double[][] design,
    double[] counts,
    double[][] responses,
    double[][] projected,
    double sumOfSquares) {
  /** Returns the sample of a binomial or Poisson response. */
  public static Sample of(double[][] design, double[] counts, double[][] responses) {
    return new Sample(design, counts, responses, new double[0][], 0);
  }

  /** Returns the sample with only these design columns. */
  public Sample keep(int[] columns) {
    return columns.length == design[0].length
        ? this
        : new Sample(Matrices.columns(design, columns), counts, responses, projected, sumOfSquares);
  }
}
