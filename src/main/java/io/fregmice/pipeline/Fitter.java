package io.fregmice.pipeline;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.design.Layout;
import io.fregmice.impute.Imputation;
import io.fregmice.regress.Analysis;
import io.fregmice.regress.CovarianceType;
import io.fregmice.regress.Estimate;
import io.fregmice.regress.Uncertainty;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Fits the analysis model to any completion of one cohort. It travels to every executor. */
@SuppressWarnings("serial") // The list is serializable.
final class Fitter implements Serializable {
  private static final long serialVersionUID = 1;

  final Cohort cohort;
  final Layout layout;
  private final List<CovarianceType> covariances;

  /** Built once in each process, on first use. */
  private transient @Nullable Analysis analysis;

  Fitter(Cohort cohort, Layout layout, List<CovarianceType> covariances) {
    this.cohort = cohort;
    this.layout = layout;
    this.covariances = covariances;
  }

  synchronized Analysis analysis() {
    if (analysis == null) {
      analysis = new Analysis(layout, cohort);
    }
    return analysis;
  }

  /** Returns an estimate for each kind of covariance, from one fit; with none, it fits nothing. */
  List<Estimate> estimates(Function<Analysis, Uncertainty> fit, Events events) {
    if (covariances.isEmpty()) {
      return List.of();
    }
    Uncertainty fitted = fit.apply(analysis());
    return covariances.stream().map(type -> fitted.estimate(type, events)).toList();
  }

  List<Estimate> estimates(Imputation imputation, Events all) {
    Events events = Estimator.FREGMICE.log(all);
    return estimates(model -> model.fit(imputation.complete(cohort), events), events);
  }
}
