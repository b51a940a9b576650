package io.fregmice.pipeline;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.Imputation;
import io.fregmice.message.Events;
import io.fregmice.model.Analysis;
import io.fregmice.model.AnalysisFit;
import io.fregmice.model.Estimate;
import io.fregmice.model.FitRequest;
import io.fregmice.model.term.Layout;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fits the analysis model to any completion of one cohort. It travels to every executor. */
@SuppressWarnings("serial") // The list is serializable.
final class Fitter implements Serializable {
  private static final long serialVersionUID = 1;

  final Cohort cohort;
  final Layout layout;
  final List<FitRequest> wanted;

  /** Built once in each process, on first use. */
  private transient @Nullable Analysis analysis;

  Fitter(Cohort cohort, Layout layout, List<FitRequest> wanted) {
    this.cohort = cohort;
    this.layout = layout;
    this.wanted = wanted;
  }

  synchronized Analysis analysis() {
    if (analysis == null) {
      analysis = new Analysis(layout, cohort);
    }
    return analysis;
  }

  boolean isWanted() {
    return !wanted.isEmpty();
  }

  List<Estimate> estimates(Supplier<AnalysisFit> fit, Events events) {
    return estimates(wanted, fit, events);
  }

  /** Returns an estimate for each kind of inference, from one fit; with none, it fits nothing. */
  static List<Estimate> estimates(
      List<FitRequest> wanted, Supplier<AnalysisFit> fit, Events events) {
    if (wanted.isEmpty()) {
      return List.of();
    }
    AnalysisFit fitted = fit.get();
    return wanted.stream().map(each -> fitted.estimate(each, events)).toList();
  }

  List<Estimate> estimates(Imputation imputation, Events all) {
    Events events = Estimator.FREGMICE.log(all);
    return estimates(() -> analysis().fit(imputation.complete(cohort), events), events);
  }
}
