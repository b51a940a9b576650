package io.fregmice.regress;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Words;
import io.fregmice.design.Family;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** An analysis fit, from which come its covariance, degrees of freedom and tests. */
public final class Uncertainty {
  private final Fit fit;
  private final Cohort rows;
  private final Supplier<List<double[][]>> components;
  private final double[] centre;

  /**
   * Takes a fit, and a cohort of the rows in its sample.
   *
   * @param components gives each block's {@link TermBlock#components}
   * @param centre what was taken off a survival model's design rows
   */
  Uncertainty(Fit fit, Cohort rows, Supplier<List<double[][]>> components, double[] centre) {
    this.fit = fit;
    this.centre = centre;
    this.rows = rows;
    this.components = components;
    if (rows.clustered() && rows.clusterCount() <= fit.layout.parametricColumns().length) {
      throw new InputException(
          "data.cluster: "
              + Words.count(rows.clusterCount(), "cluster")
              + " cannot support "
              + Words.count(fit.layout.parametricColumns().length, "design column")
              + ". Use fewer terms, or remove data.cluster and adjust for it as a predictor.");
    }
  }

  public Estimate estimate(Wanted wanted, Events events) {
    Covariance conditional = new Covariance(fit, rows, wanted.covariance());
    double[][] covariance =
        wanted.covariance() == CovarianceType.MODEL || fit.layout.response().isCurve()
            ? conditional.at(fit.optimum)
            : SmoothingAverage.of(fit, conditional, events);
    int[] places = fit.places();
    double[][] placed = new double[fit.layout.order().size()][fit.layout.order().size()];
    for (int i = 0; i < places.length; i++) {
      for (int j = 0; j < places.length; j++) {
        placed[places[i]][places[j]] = covariance[i][j];
      }
    }
    Map<Leading, Estimate> scores = new HashMap<>();
    for (int j = 0; wanted.tests() && j < fit.layout.blocks().size(); j++) {
      scores.putAll(new ScoreFits(fit, rows).of(j, components.get().get(j), events));
    }
    Estimate estimate =
        new Estimate(
            fit.coefficients(),
            placed,
            conditional.freedom(wanted.directions(), wanted.span(), events),
            scores,
            wanted.goodness()
                ? Goodness.of(fit, rows.clusterCount(), conditional.dispersion(fit.optimum))
                : null);
    return fit.layout.family() == Family.COX ? Baseline.appended(estimate, fit, centre) : estimate;
  }
}
