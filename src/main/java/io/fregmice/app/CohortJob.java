package io.fregmice.app;

import io.fregmice.app.job.Job;
import io.fregmice.app.output.CohortResults;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.chain.Route;
import io.fregmice.impute.diagnostics.Check;
import io.fregmice.impute.diagnostics.Convergence;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.infer.Inference;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.Profile;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.model.Adapter;
import io.fregmice.model.term.Layout;
import io.fregmice.pipeline.Drawing;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pipeline.Pipeline;
import io.fregmice.pipeline.StreamListener;
import io.fregmice.pipeline.Widths;
import io.fregmice.pipeline.scheduler.Libraries;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.sensitivity.Ledger;
import io.fregmice.pipeline.sensitivity.Sensitivity;
import io.fregmice.pipeline.sensitivity.Sweep;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job's pipeline, and the gathering of all that its files and report are made from. */
public final class CohortJob {
  private static final int BAND_DRAWS = 10_000;
  private static final int RESIDUAL_ROWS = 500;

  private final Job job;
  private final Pipeline pipeline;
  private final List<Profile> profiles;
  private final List<PlannedModel> plans;
  private final ReportSample sample;
  private final @Nullable Sweep sweep;
  private final Events events;
  private final Libraries libraries;

  /** Prepares to impute, fit and pool. Like its siblings, it refuses what cannot be done. */
  public static CohortJob running(Job job, Cohort cohort, List<Column> others, Events events) {
    return job.numerics().run(() -> prepared(job, cohort, others, events));
  }

  private static CohortJob prepared(Job job, Cohort cohort, List<Column> others, Events events) {
    Layout layout = layout(job, cohort, events);
    Inference inference = inference(job, cohort, layout, events);
    Pipeline pipeline =
        Pipeline.drawing(cohort, layout, drawing(job), List.of(inference), new Seed(job.seed()));
    return new CohortJob(
        job,
        pipeline,
        inference.questions().profiles(),
        new ReportSample(),
        job.sensitivity().isEmpty()
            ? null
            : new Sweep(
                job.sensitivity(), pipeline, others, drawing(job), inference, new Seed(job.seed())),
        events);
  }

  /** Prepares to impute alone. */
  static CohortJob imputing(Job job, Cohort cohort, Events events) {
    Supplier<CohortJob> prepared =
        () ->
            new CohortJob(
                job,
                Pipeline.drawing(
                    cohort,
                    layout(job, cohort, new Events()),
                    drawing(job),
                    List.of(),
                    new Seed(job.seed())),
                List.of(),
                new ReportSample(),
                null,
                events);
    return job.numerics().run(prepared);
  }

  /** Prepares to fit and pool imputations that exist. */
  static CohortJob analysing(
      Job job, Cohort cohort, IntFunction<Imputation> stored, Events events) {
    return job.numerics().run(() -> reopened(job, cohort, stored, events));
  }

  private static CohortJob reopened(
      Job job, Cohort cohort, IntFunction<Imputation> stored, Events events) {
    ReportSample sample = new ReportSample();
    Layout layout = layout(job, cohort, events);
    Inference inference = inference(job, cohort, layout, events);
    Pipeline pipeline =
        Pipeline.stored(
            cohort,
            layout,
            job.impute().m(),
            stream -> sample.take(stored.apply(stream)),
            List.of(inference),
            new Seed(job.seed()));
    return new CohortJob(job, pipeline, inference.questions().profiles(), sample, null, events);
  }

  private static Layout layout(Job job, Cohort cohort, Events events) {
    return Adapter.layout(
        job.analysis().model(cohort::variable),
        cohort,
        job.analysis().adapt(),
        Estimator.FREGMICE.log(events));
  }

  private static Drawing drawing(Job job) {
    return new Drawing(job.impute().m(), job.impute().settings(), Route.PLAIN, List.of());
  }

  private static Inference inference(Job job, Cohort cohort, Layout layout, Events events) {
    return new Inference(
        job.analysis().covariance(),
        intervals(job),
        BAND_DRAWS,
        job.analysis().questions(layout, cohort, Estimator.FREGMICE.log(events)));
  }

  private static Intervals intervals(Job job) {
    return Intervals.of(job.analysis().level(), job.analysis().quantile());
  }

  private CohortJob(
      Job job,
      Pipeline pipeline,
      List<Profile> profiles,
      ReportSample sample,
      @Nullable Sweep sweep,
      Events events) {
    this.sweep = sweep;
    this.job = job;
    this.pipeline = pipeline;
    this.sample = sample;
    this.events = events;
    this.profiles = profiles;
    plans = pipeline.plans(new Events());
    libraries = new Libraries(job.numerics());
  }

  Libraries libraries() {
    return libraries;
  }

  NativeAdvice advice() {
    return NativeAdvice.of(job.numerics(), pipeline.m(), plans);
  }

  public Pipeline pipeline() {
    return pipeline;
  }

  public CohortResults run(Scheduler scheduler, StreamListener... listeners) {
    return run(scheduler, Ledger.inMemory(), Progress.SILENT, listeners);
  }

  /** Runs the job, and keeps the results of any sensitivity analysis in a ledger. */
  CohortResults run(
      Scheduler scheduler, Ledger ledger, Progress progress, StreamListener... listeners) {
    return job.numerics().run(() -> results(libraries.on(scheduler), ledger, progress, listeners));
  }

  private CohortResults results(
      Scheduler scheduler, Ledger ledger, Progress progress, StreamListener... listeners) {
    List<Fitted> methods =
        pipeline.fitBeside(
            job.analysis().compare(),
            job.given().get("analysis").get("compare").isPresent(),
            new Pipeline.Execution(
                scheduler,
                Stream.concat(
                        Stream.of(listeners),
                        Stream.<StreamListener>of(sample, sweep).filter(Objects::nonNull))
                    .toList()),
            events);
    Widths.warn(methods, events);
    Stopwatch watch = new Stopwatch();
    Sensitivity sensitivity =
        sweep == null
            ? null
            : sweep.run(
                methods.get(0),
                scheduler,
                ledger,
                (done, total) ->
                    progress.update(
                        "sensitivity streams",
                        done,
                        total,
                        watch.elapsed() / done * (total - done)),
                events);
    libraries.warn(events);
    List<Convergence> convergence = Convergence.of(sample.traces(), events);
    Convergence.warnOfShortChains(plans, convergence, events);
    return new CohortResults(
        job,
        pipeline.cohort(),
        pipeline.layout(),
        intervals(job),
        pipeline.m(),
        methods,
        profiles,
        methods.isEmpty() || pipeline.layout().responseModel().hasBaseline()
            ? null
            : pipeline.residuals(methods.get(0), RESIDUAL_ROWS),
        sample.traces(),
        convergence,
        plans,
        Check.of(sample.traces(), events),
        sample.rows(),
        sensitivity,
        events);
  }
}
