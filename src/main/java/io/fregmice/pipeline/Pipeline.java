package io.fregmice.pipeline;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Outline;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.infer.Inference;
import io.fregmice.infer.Pool;
import io.fregmice.math.linear.Kernels;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.model.AnalysisFit;
import io.fregmice.model.Fits;
import io.fregmice.model.ResidualSample;
import io.fregmice.model.term.Layout;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.ThisThread;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.ShardedCohort;
import io.fregmice.pipeline.shard.Shards;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cohort, streams, fits, pool, results. Every command and every replicate of a study runs this. */
public final class Pipeline {
  private final Outline outline;

  /** Of the whole cohort, or of a sharded one's sample. */
  private final Fitter fitter;

  private final Streams streams;
  private final List<Inference> inferences;
  private final Seed seed;

  /** See {@link Drawing#most}. */
  private final int most;

  /** Where the streams run, and who follows them. */
  public record Execution(
      Scheduler scheduler, List<StreamListener> listeners, ShardListener shards) {
    public static final Execution HERE = new Execution(new ThisThread(), List.of());

    public Execution(Scheduler scheduler, List<StreamListener> listeners) {
      this(scheduler, listeners, ShardListener.NOBODY);
    }
  }

  /** Returns a pipeline that imputes. With no inferences, that is all it does. */
  public static Pipeline drawing(
      Cohort cohort, Layout layout, Drawing drawing, List<Inference> inferences, Seed seed) {
    return new Pipeline(
        Outline.of(cohort),
        cohort,
        layout,
        fitter -> new DrawnStreams(fitter, drawing, seed),
        drawing.most(),
        inferences,
        seed);
  }

  /** The same for a sharded cohort. The scheduler tries each shard's plans now. */
  public static Pipeline drawing(
      ShardedCohort cohort,
      Layout layout,
      Drawing drawing,
      List<Inference> inferences,
      Seed seed,
      Scheduler scheduler) {
    return new Pipeline(
        cohort.outline(),
        cohort.sample(),
        layout,
        sample ->
            new ShardedStreams(
                cohort, sample, new DrawnShards(cohort, sample, drawing, seed, scheduler)),
        drawing.most(),
        inferences,
        seed);
  }

  /** Returns a pipeline that analyses each stream's imputation of each shard, which exist. */
  public static Pipeline stored(
      ShardedCohort cohort,
      Layout layout,
      List<List<Parcel<Imputation>>> stored,
      List<Inference> inferences,
      Seed seed) {
    return new Pipeline(
        cohort.outline(),
        cohort.sample(),
        layout,
        sample -> new ShardedStreams(cohort, sample, new ShardedStreams.Stored(stored)),
        0,
        inferences,
        seed);
  }

  /** Returns a pipeline that analyses imputations 1 to m, which exist. */
  public static Pipeline stored(
      Cohort cohort,
      Layout layout,
      int m,
      IntFunction<Imputation> stored,
      List<Inference> inferences,
      Seed seed) {
    return new Pipeline(
        Outline.of(cohort),
        cohort,
        layout,
        fitter -> new StoredStreams(fitter, m, stored),
        0,
        inferences,
        seed);
  }

  private Pipeline(
      Outline outline,
      Cohort cohort,
      Layout layout,
      Function<Fitter, Streams> streams,
      int most,
      List<Inference> inferences,
      Seed seed) {
    this.most = most;
    fitter =
        new Fitter(cohort, layout, inferences.stream().map(each -> each.wanted(layout)).toList());
    this.outline = outline;
    this.inferences = inferences;
    this.seed = seed;
    MemoryNeed.require(new ThisThread(), fitter, List.of());
    if (!inferences.isEmpty()) {
      // It refuses a model that cannot be fitted, before any work is done.
      fitter.analysis();
    }
    this.streams = streams.apply(fitter);
  }

  public Optional<Shards> shards() {
    return streams instanceof ShardedStreams sharded
        ? Optional.of(sharded.shards())
        : Optional.empty();
  }

  public Outline outline() {
    return outline;
  }

  /** Returns the rows that the models were planned from: all of them, unless they are sharded. */
  public Cohort cohort() {
    return fitter.cohort;
  }

  /** Whether it fits the analysis, and does not only impute. */
  public boolean fits() {
    return !inferences.isEmpty();
  }

  public Layout layout() {
    return fitter.layout;
  }

  /** Returns the number of completed data sets before any are added; 1 if nothing is missing. */
  public int m() {
    return Math.max(streams.count(), 1);
  }

  /** Returns the imputation models in the order visited, and refuses or warns as a run would. */
  public List<PlannedModel> plans(Events events) {
    return streams.plan(events);
  }

  /** Returns a method's results, one for each inference. */
  public List<Fitted> fit(Estimator method, Execution execution, Events events) {
    return doubted(pooled(method, execution, events), events);
  }

  /** Returns some residuals of a pooled fit. */
  public ResidualSample residuals(Fitted fitted, int most) {
    ResidualSample some = fitter.analysis().residuals(fitted.pool().mean(), most);
    BitSet eligible = outline.completeCases(layout().model().formula().predictors());
    eligible.andNot(outline.missing(layout().response().name()).wholly());
    return new ResidualSample(
        (int) eligible.stream().filter(outline.cohort().structure()::isAnalysed).count(),
        some.fitted(),
        some.residuals());
  }

  /** Takes each method's results in turn, one for each inference. */
  private List<Fitted> doubted(List<Fitted> results, Events events) {
    FitWarnings doubts = new FitWarnings(layout(), events);
    if (!results.isEmpty()) {
      doubts.raiseEmptyStretches(
          cohort().column(layout().response().name()), results.get(0).method());
      doubts.raiseRepeatedResponse(cohort(), results.get(0).method());
      doubts.raiseCodesWithoutZero(cohort(), results.get(0).method());
    }
    for (int j = 0; j < results.size(); j++) {
      doubts.raise(results.get(j), inferences.get(j % inferences.size()));
    }
    return results;
  }

  private List<Fitted> pooled(Estimator method, Execution execution, Events events) {
    List<Pool> pools = method.pools(this, execution, events);
    int subjects = method.subjects(outline, layout());
    return IntStream.range(0, pools.size())
        .mapToObj(j -> Fitted.of(method, subjects, pools.get(j), layout(), inferences.get(j), seed))
        .toList();
  }

  /**
   * Returns the results of fregmice, then of each comparison that can be fitted.
   *
   * @param asked whether the user listed the comparisons, and so is warned of one that is left out
   */
  public List<Fitted> fitBeside(
      List<Estimator> comparisons, boolean asked, Execution execution, Events events) {
    Events compared = new Events();
    Kernels kernels = Kernels.current();
    Supplier<List<Fitted>> comparing =
        () ->
            kernels.run(
                () ->
                    comparisons.stream()
                        .flatMap(method -> compare(method, asked, compared))
                        .toList());
    // The comparisons need no scheduler, so they are fitted while it starts. Beside shards, they
    // would take their memory.
    CompletableFuture<List<Fitted>> others =
        shards().isEmpty() ? CompletableFuture.supplyAsync(comparing) : null;
    List<Fitted> all = new ArrayList<>(pooled(Estimator.FREGMICE, execution, events));
    all.addAll(others == null ? comparing.get() : others.join());
    events.addAll(compared);
    return doubted(all, events);
  }

  private Stream<Fitted> compare(Estimator method, boolean asked, Events events) {
    try {
      return pooled(method, Execution.HERE, events).stream();
    } catch (InputException e) {
      String message =
          "This comparison was left out, since the model cannot be fitted to "
              + method.data(outline, layout())
              + " ("
              + e.problem()
              + ").";
      if (asked) {
        method
            .log(events)
            .warn(
                EventCode.COMPARISON_SKIPPED,
                message + " Remove it from analysis.compare to silence this.");
      } else {
        method.log(events).notice(EventCode.COMPARISON_SKIPPED, message);
      }
      return Stream.empty();
    }
  }

  /** Returns the pools of a single fit. */
  List<Pool> once(Function<Fits, AnalysisFit> fit, Events events) {
    return Pools.of(streams.once(fit, events)).each();
  }

  /** Returns the pools of all the streams. */
  List<Pool> streamed(Execution execution, Events events) {
    List<PlannedModel> plans = plans(events);
    int m = streams.count();
    if (m == 0) {
      events
          .in("impute")
          .notice(EventCode.NOTHING_MISSING, "Nothing is missing, so nothing was imputed.");
      Events log = Estimator.FREGMICE.log(events);
      return once(fits -> fits.fitCompleteCases(log), log);
    }
    if (m == 1) {
      events
          .in("pool")
          .warn(
              EventCode.ONE_IMPUTATION,
              "With m = 1 there is no between-imputation variance, so the intervals are too narrow."
                  + " Raise impute.m to 20 or more.");
    }
    Pools pools = streams.pools(0, m, plans, execution, events);
    while (most > 0) {
      MonteCarloError error = MonteCarloError.of(layout(), pools.each().get(0), inferences.get(0));
      if (error.isSmall()) {
        break;
      } else if (m == most) {
        error.warn(m, events);
        break;
      }
      int done = m;
      m = Math.min(most, error.needed(done));
      pools = pools.merge(streams.pools(done, m, plans, execution, events));
    }
    return pools.each();
  }
}
