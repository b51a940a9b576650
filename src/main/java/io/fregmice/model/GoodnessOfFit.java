package io.fregmice.model;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.fit.Criterion;
import io.fregmice.model.fit.Fit;
import java.io.Serializable;

/**
 * How well a model fits.
 *
 * @param subjects the clusters, which are the rows unless the job names a cluster variable
 * @param explained the share of the deviance about the mean, or the mean curve, that is explained
 * @param dispersion φ
 * @param edf each block's effective degrees of freedom
 */
public record GoodnessOfFit(
    int rows, int subjects, double explained, double dispersion, double[] edf, Variances variances)
    implements Serializable {
  static GoodnessOfFit of(Fit fit, int subjects, double dispersion) {
    Criterion best = fit.optimum;
    double[] edf = new double[fit.layout.blocks().size()];
    double deviance = best.solution.penalizedDeviance();
    for (int i = 0; i < best.penalty.length; i++) {
      edf[fit.layout.blockIndex(fit.kept[fit.order.column(i)])] +=
          1 - best.penalty[i] * best.solution.inverseDiagonal(i);
      deviance -= best.penalty[i] * Math.pow(best.solution.coefficients()[i], 2);
    }
    if (fit.layout.basis().isWeighted() || fit.sample.dependence() != null) {
      // The share explained is of the responses as they are, and by the fixed effects alone.
      deviance =
          fit.sample.sum(
              piece ->
                  Matrices.dot(
                      piece.weights(),
                      Tabulate.values(
                          fit.residuals(piece, best.solution.coefficients()),
                          row -> Matrices.dot(row, row))),
              Double::sum);
    }
    return new GoodnessOfFit(
        fit.sample.counts().length,
        subjects,
        fit.layout.responseModel().explained(fit.sample, deviance),
        dispersion,
        edf,
        Variances.of(fit));
  }

  /** Returns the weighted mean of two fits to the same rows, in which the other has this share. */
  public GoodnessOfFit mixed(GoodnessOfFit other, double share) {
    double[] mixed = edf.clone();
    Matrices.addScaled(mixed, share, Matrices.difference(other.edf, edf));
    return new GoodnessOfFit(
        rows,
        subjects,
        explained + share * (other.explained - explained),
        dispersion + share * (other.dispersion - dispersion),
        mixed,
        variances.mixed(other.variances, share));
  }
}
