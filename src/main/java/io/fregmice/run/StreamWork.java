package io.fregmice.run;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.Seed;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.ImputeSettings;
import io.fregmice.impute.Imputer;
import io.fregmice.pipeline.Work;
import io.fregmice.regress.Analysis;
import io.fregmice.regress.CovarianceType;
import io.fregmice.regress.Estimate;
import io.fregmice.regress.Family;
import io.fregmice.regress.Layout;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The task of one stream: impute, unless the imputation is stored, and fit the analysis model. */
final class StreamWork implements Work<StreamWork.Input, StreamWork.Output> {
  private static final long serialVersionUID = 1;

  record Input(int stream, @Nullable Imputation stored) implements Serializable {}

  /** A stream's results. The imputation is empty if it came as input. */
  record Output(Imputation imputation, @Nullable Estimate estimate, Events events)
      implements Serializable {}

  private final Cohort cohort;
  private final ImputeSettings settings;
  private final Layout layout;
  private final @Nullable CovarianceType covariance;
  private final Seed seed;

  // Built once in each process, on first use.
  private transient @Nullable Imputer imputer;
  private transient @Nullable Analysis analysis;

  /** Takes a null covariance to impute without fitting. */
  StreamWork(
      Cohort cohort,
      ImputeSettings settings,
      Layout layout,
      @Nullable CovarianceType covariance,
      Seed seed) {
    this.cohort = cohort;
    this.settings = settings;
    this.layout = layout;
    this.covariance = covariance;
    this.seed = seed;
  }

  synchronized Imputer imputer() {
    if (imputer == null) {
      imputer = new Imputer(cohort, settings, layout.model());
    }
    return imputer;
  }

  synchronized Analysis analysis() {
    if (analysis == null) {
      analysis = new Analysis(layout, cohort);
    }
    return analysis;
  }

  @Override
  public Output apply(Input input) {
    Events events = new Events();
    Imputation imputation =
        input.stored != null ? input.stored : imputer().impute(seed, input.stream, true, events);
    Events fitting = events.in("fregmice");
    Estimate estimate =
        covariance == null
            ? null
            : analysis().fit(imputation.complete(cohort), fitting).estimate(covariance, fitting);
    return new Output(input.stored != null ? Imputation.NONE : imputation, estimate, events);
  }

  @Override
  public String describe(List<Input> inputs) {
    return (inputs.get(0).stored != null ? "fit" : covariance == null ? "impute" : "impute and fit")
        + " streams "
        + inputs.get(0).stream
        + " to "
        + inputs.get(inputs.size() - 1).stream;
  }

  /** Returns the bytes of the cohort: as it is broadcast, unpacked and projected. */
  double sharedBytes() {
    return 2.5 * (8.0 * cohort.cells() + 24.0 * cohort.size() * cohort.columns().size());
  }

  /**
   * Returns the bytes of a task: its imputed rows and residuals, and its largest square matrices.
   */
  double bytesPerTask(List<Imputer.Plan> plans) {
    double largest =
        6 * Math.pow(layout.coefficientCount(), 2) + (double) cohort.size() * layout.width();
    double imputed = 0;
    for (Imputer.Plan plan : plans) {
      Layout model = plan.layout();
      double points = model.basis().points();
      double square = plan.partly() ? points : Math.min(points, plan.observed());
      double system =
          model.family() == Family.GAUSSIAN
              ? model.width() * (double) model.coefficientCount()
              : Math.pow(model.coefficientCount(), 2);
      largest =
          Math.max(
              largest,
              4 * square * square + 4 * system + plan.observed() * (0.7 * points + model.width()));
      imputed += 3.0 * plan.incomplete() * (points + 3);
    }
    return 8 * (largest + imputed);
  }
}
