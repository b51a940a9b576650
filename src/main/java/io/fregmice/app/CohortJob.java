package io.fregmice.app;

import io.fregmice.app.input.CohortData;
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
import io.fregmice.pipeline.Attenuation;
import io.fregmice.pipeline.Drawing;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pipeline.Pipeline;
import io.fregmice.pipeline.ShardListener;
import io.fregmice.pipeline.StreamListener;
import io.fregmice.pipeline.Widths;
import io.fregmice.pipeline.scheduler.Libraries;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.sensitivity.Ledger;
import io.fregmice.pipeline.sensitivity.Sensitivity;
import io.fregmice.pipeline.sensitivity.Sweep;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.ShardedCohort;
import io.fregmice.pipeline.shard.Shards;
import io.fregmice.predict.CrossValidation;
import io.fregmice.predict.Training;
import io.fregmice.predict.Validation;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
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
  private final @Nullable CrossValidation folds;
  private final Events events;
  private final Libraries libraries;

  /** A cohort's shards, and where their plans are tried. */
  public record Sharding(ShardedCohort cohort, Scheduler scheduler) {}

  /** Prepares to impute, fit and pool. Like its siblings, it refuses what cannot be done. */
  public static CohortJob running(Job job, Cohort cohort, List<Column> others, Events events) {
    return job.numerics().run(() -> prepared(job, cohort, others, null, events));
  }

  /** The same for a cohort that may be sharded. */
  public static CohortJob running(
      Job job, CohortData data, @Nullable Sharding sharding, Events events) {
    return job.numerics().run(() -> prepared(job, data.cohort(), data.others(), sharding, events));
  }

  private static CohortJob prepared(
      Job job, Cohort cohort, List<Column> others, @Nullable Sharding sharding, Events events) {
    Layout layout = layout(job, cohort, events);
    Inference inference = inference(job, cohort, layout, events);
    Pipeline pipeline = drawing(job, cohort, sharding, layout, List.of(inference));
    return new CohortJob(
        job,
        pipeline,
        inference.questions().profiles(),
        new ReportSample(pipeline.cohort()),
        job.sensitivity().isEmpty()
            ? null
            : new Sweep(
                job.sensitivity(), pipeline, others, drawing(job), inference, new Seed(job.seed())),
        events);
  }

  /** Prepares to impute alone. */
  static CohortJob imputing(Job job, CohortData data, @Nullable Sharding sharding, Events events) {
    return job.numerics()
        .run(
            () -> {
              Pipeline pipeline =
                  drawing(
                      job,
                      data.cohort(),
                      sharding,
                      layout(job, data.cohort(), new Events()),
                      List.of());
              return new CohortJob(
                  job, pipeline, List.of(), new ReportSample(pipeline.cohort()), null, events);
            });
  }

  /** Prepares to fit and pool each stream's imputation of each shard, which exist. */
  static CohortJob analysing(
      Job job, ShardedCohort sharded, List<List<Parcel<Imputation>>> stored, Events events) {
    ReportSample sample = new ReportSample(sharded.sample());
    stored.stream()
        .limit(CohortResults.SAMPLED_IMPUTATIONS)
        .forEach(
            byShard -> sample.take(new Imputation(sharded.imputedInSample(byShard), List.of())));
    Cohort cohort = sharded.outline().cohort();
    return job.numerics()
        .run(
            () -> {
              Layout layout = layout(job, cohort, events);
              Inference inference = inference(job, cohort, layout, events);
              return new CohortJob(
                  job,
                  Pipeline.stored(
                      sharded, layout, stored, List.of(inference), new Seed(job.seed())),
                  inference.questions().profiles(),
                  sample,
                  null,
                  events);
            });
  }

  /** Prepares to fit and pool imputations that exist. */
  static CohortJob analysing(
      Job job, Cohort cohort, IntFunction<Imputation> stored, Events events) {
    return job.numerics().run(() -> reopened(job, cohort, stored, events));
  }

  private static CohortJob reopened(
      Job job, Cohort cohort, IntFunction<Imputation> stored, Events events) {
    ReportSample sample = new ReportSample(cohort);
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
    return new Drawing(
        job.impute().m(), job.impute().most(), job.impute().settings(), Route.PLAIN, List.of());
  }

  private static Pipeline drawing(
      Job job,
      Cohort cohort,
      @Nullable Sharding sharding,
      Layout layout,
      List<Inference> inferences) {
    Seed seed = new Seed(job.seed());
    return sharding == null
        ? Pipeline.drawing(cohort, layout, drawing(job), inferences, seed)
        : Pipeline.drawing(
            sharding.cohort,
            layout,
            drawing(job),
            inferences,
            seed,
            new Libraries(job.numerics()).on(sharding.scheduler));
  }

  private static Inference inference(Job job, Cohort cohort, Layout layout, Events events) {
    return new Inference(
        job.analysis().covariance(),
        intervals(job),
        BAND_DRAWS,
        job.analysis()
            .questions(
                layout, cohort, job.impute().settings().derived(), Estimator.FREGMICE.log(events)));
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
    Integer count = job.analysis().folds();
    folds =
        count == null || !pipeline.fits()
            ? null
            : new CrossValidation(
                count,
                pipeline,
                job.analysis().model(pipeline.cohort()::variable),
                job.analysis().adapt(),
                job.impute().settings(),
                new Seed(job.seed()));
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
    return run(scheduler, Ledger.inMemory(), Progress.SILENT, ShardListener.NOBODY, listeners);
  }

  /** Runs the job, and keeps the tasks of any sensitivity analysis and folds in a ledger. */
  CohortResults run(
      Scheduler scheduler,
      Ledger ledger,
      Progress progress,
      ShardListener shards,
      StreamListener... listeners) {
    return job.numerics()
        .run(() -> results(libraries.on(scheduler), ledger, progress, shards, listeners));
  }

  private CohortResults results(
      Scheduler scheduler,
      Ledger ledger,
      Progress progress,
      ShardListener shards,
      StreamListener... listeners) {
    List<Fitted> methods =
        pipeline.fitBeside(
            job.analysis().compare(),
            job.given().get("analysis").get("compare").isPresent(),
            new Pipeline.Execution(
                scheduler,
                Stream.concat(
                        Stream.of(listeners),
                        Stream.<StreamListener>of(sample, sweep).filter(Objects::nonNull))
                    .toList(),
                shards),
            events);
    Widths.warn(methods, events);
    methods.stream().limit(1).forEach(fitted -> Attenuation.warn(pipeline, plans, fitted, events));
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
    List<Convergence> convergence = Convergence.of(sample.traces(), events);
    Convergence.warnOfShortChains(plans, convergence, events);
    Training training =
        methods.isEmpty()
            ? null
            : new Training(
                pipeline.layout(),
                job.impute().settings().derived(),
                sample.training(),
                methods.get(0).pool().mean(),
                methods.get(0).pool().total());
    watch.lap("sensitivity");
    Validation validation =
        folds == null || training == null
            ? null
            : folds.run(
                training,
                scheduler,
                ledger,
                (done, total) ->
                    progress.update(
                        "streams of folds", done, total, watch.elapsed() / done * (total - done)),
                events);
    libraries.warn(events);
    int m = methods.isEmpty() ? pipeline.m() : methods.get(0).pool().count();
    return new CohortResults(
        job.impute().isAuto() && m > 1 ? job.withImputations(m) : job,
        pipeline.outline(),
        pipeline.cohort(),
        pipeline.shards().map(Shards::count).orElse(1),
        pipeline.layout(),
        intervals(job),
        m,
        methods,
        profiles,
        methods.isEmpty() || !pipeline.layout().responseModel().hasResiduals()
            ? null
            : pipeline.residuals(methods.get(0), RESIDUAL_ROWS),
        sample.traces(),
        convergence,
        plans,
        Check.of(sample.traces(), events),
        sample.rows(),
        sensitivity,
        training,
        validation,
        events);
  }
}
