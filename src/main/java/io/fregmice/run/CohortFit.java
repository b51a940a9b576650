package io.fregmice.run;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Seed;
import io.fregmice.data.Words;
import io.fregmice.formula.Formula;
import io.fregmice.impute.Congeniality;
import io.fregmice.impute.Convergence;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.Trace;
import io.fregmice.job.Job;
import io.fregmice.linalg.Matrices;
import io.fregmice.pipeline.Scheduler;
import io.fregmice.pipeline.ThisThread;
import io.fregmice.pool.Coefficient;
import io.fregmice.pool.Intervals;
import io.fregmice.pool.Pool;
import io.fregmice.pool.Profile;
import io.fregmice.pool.TermResult;
import io.fregmice.regress.Analysis;
import io.fregmice.regress.Estimate;
import io.fregmice.regress.Layout;
import io.fregmice.results.CohortResults;
import io.fregmice.store.Checkpoints;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a cohort through its streams to pooled results. Construction refuses what cannot be done.
 */
public final class CohortFit {
  private final Job job;
  private final Cohort cohort;
  private final Layout layout;
  private final boolean fitting;
  private final Events events;
  private final StreamWork work;
  private final List<Profile> profiles;
  private final List<Imputer.Plan> plans;
  private final @Nullable IntFunction<Imputation> stored;

  private final List<List<Trace>> traces = new ArrayList<>();
  private final List<Map<String, double[][]>> samples = new ArrayList<>();
  private @Nullable Pool pool;

  /** Prepares to impute, and to fit the analysis model if asked. */
  public static CohortFit imputing(Job job, Cohort cohort, boolean fitting, Events events) {
    return new CohortFit(job, cohort, fitting, null, events);
  }

  /** Prepares to fit the analysis model to imputations that exist. */
  static CohortFit analysing(
      Job job, Cohort cohort, IntFunction<Imputation> stored, Events events) {
    return new CohortFit(job, cohort, true, stored, events);
  }

  private CohortFit(
      Job job,
      Cohort cohort,
      boolean fitting,
      @Nullable IntFunction<Imputation> stored,
      Events events) {
    this.job = job;
    this.cohort = cohort;
    this.fitting = fitting;
    this.stored = stored;
    this.events = events;
    layout =
        Layout.forAnalysis(
            job.analysis().model(cohort::variable),
            cohort,
            fitting ? events.in("fregmice") : new Events());
    work =
        new StreamWork(
            cohort,
            job.impute().settings(),
            layout,
            fitting ? job.analysis().covariance() : null,
            new Seed(job.seed()));
    new ThisThread().requireMemory(work.sharedBytes(), work.bytesPerTask(List.of()));
    profiles = fitting ? Profile.grid(job.analysis().predict(), layout, cohort) : List.of();
    if (fitting) {
      Coefficient.of(layout);
      work.analysis();
    }
    plans = stored == null ? work.imputer().plans() : List.of();
    if (stored == null) {
      work.imputer().warn(events);
      Formula formula = layout.model().formula();
      new Congeniality(
              plans.stream().map(plan -> plan.layout().model().formula()).distinct().toList(),
              formula,
              job.impute().settings().by())
          .warn(formula, events.in("fregmice"));
    }
  }

  public Layout layout() {
    return layout;
  }

  /** Returns the imputation models, in the order in which they are visited. */
  public List<Imputer.Plan> plans() {
    return plans;
  }

  /**
   * Runs the streams that have no checkpoint, and merges all in their order, so that the result
   * does not depend on which task ends first.
   *
   * @param keep takes each stream's number and imputation
   */
  public CohortResults run(
      Scheduler scheduler,
      @Nullable Checkpoints checkpoints,
      BiConsumer<Integer, Imputation> keep,
      Progress progress) {
    boolean gaps =
        cohort.completeCases(stored == null ? cohort.names() : layout.model().formula().variables())
                .length
            < cohort.size();
    int m = gaps ? job.impute().m() : 1;
    Intervals intervals = Intervals.of(job.analysis().level(), job.analysis().quantile());
    Events compared = new Events();
    // The comparisons need no cluster, so they are fitted while it starts.
    CompletableFuture<List<CohortResults.Fitted>> comparisons =
        CompletableFuture.supplyAsync(() -> compare(intervals, compared));
    if (gaps) {
      runStreams(scheduler, checkpoints, keep, progress);
    } else {
      merge(work.apply(new StreamWork.Input(1, Imputation.NONE)));
      events.in("impute").notice("nothing-missing", "Nothing is missing, so nothing was imputed.");
    }
    if (gaps && m == 1) {
      events
          .in("pool")
          .warn(
              "one-imputation",
              "With m = 1 there is no between-imputation variance, so the intervals are too narrow."
                  + " Raise impute.m to 20 or more.");
    }
    List<CohortResults.Fitted> methods = new ArrayList<>();
    if (pool != null) {
      methods.add(fitted("fregmice", cohort.size(), pool, intervals));
    }
    methods.addAll(comparisons.join());
    events.addAll(compared);
    return new CohortResults(
        job,
        cohort,
        layout,
        intervals,
        m,
        methods,
        profiles,
        traces,
        Convergence.of(traces, events),
        samples,
        events);
  }

  private void runStreams(
      Scheduler cluster,
      @Nullable Checkpoints checkpoints,
      BiConsumer<Integer, Imputation> keep,
      Progress progress) {
    int m = job.impute().m();
    IntFunction<Optional<StreamWork.Output>> saved =
        stream ->
            checkpoints == null
                ? Optional.empty()
                : checkpoints.load("stream-" + stream, StreamWork.Output.class);
    List<Integer> todo =
        IntStream.rangeClosed(1, m)
            .filter(stream -> saved.apply(stream).isEmpty())
            .boxed()
            .toList();
    int done = m - todo.size();
    if (done > 0) {
      progress.say(
          "Found " + Words.count(done, "finished stream") + "; " + todo.size() + " to go.");
    }
    progress.update("streams", done, m, Double.NaN);
    Scheduler scheduler = todo.isEmpty() ? new ThisThread() : cluster;
    scheduler.requireMemory(work.sharedBytes(), work.bytesPerTask(plans));
    Deque<Integer> waiting = new ArrayDeque<>(todo);
    Set<Integer> fresh = Set.copyOf(todo);
    Stopwatch watch = new Stopwatch();
    try (Scheduler.Results<StreamWork.Output> results =
        scheduler.run(
            work,
            () ->
                Optional.ofNullable(waiting.poll())
                    .map(
                        stream ->
                            new StreamWork.Input(
                                stream, stored == null ? null : sampled(stored.apply(stream)))))) {
      int computed = 0;
      for (int stream = 1; stream <= m; stream++) {
        StreamWork.Output output =
            (fresh.contains(stream) ? results.next() : saved.apply(stream)).orElseThrow();
        if (fresh.contains(stream)) {
          if (checkpoints != null) {
            checkpoints.save("stream-" + stream, output);
          }
          // Streams end a wave at a time, so the time left is counted in waves.
          double slots = scheduler.slots();
          computed++;
          progress.update(
              "streams",
              (long) done + computed,
              m,
              watch.elapsed()
                  / Math.ceil(computed / slots)
                  * (Math.ceil(todo.size() / slots) - Math.ceil(computed / slots)));
        }
        merge(output);
        if (stored == null) {
          traces.add(output.imputation().traces());
          keep.accept(stream, sampled(output.imputation()));
        }
      }
    }
  }

  /** Keeps a few of an imputation's values for the report. */
  private Imputation sampled(Imputation imputation) {
    if (samples.size() < CohortResults.SAMPLED_IMPUTATIONS) {
      Map<String, double[][]> sample = new TreeMap<>(imputation.rows());
      sample.replaceAll(
          (name, rows) ->
              Matrices.rows(rows, CohortResults.sampled(rows.length, rows[0].length > 1)));
      samples.add(sample);
    }
    return imputation;
  }

  private void merge(StreamWork.Output output) {
    events.addAll(output.events());
    if (output.estimate() != null) {
      pool = pool == null ? Pool.of(output.estimate()) : pool.merge(Pool.of(output.estimate()));
    }
  }

  private List<CohortResults.Fitted> compare(Intervals intervals, Events all) {
    List<CohortResults.Fitted> methods = new ArrayList<>();
    for (String method : fitting ? job.analysis().compare() : List.<String>of()) {
      Analysis analysis = work.analysis();
      Events log = all.in(method);
      boolean cca = method.equals("cca");
      try {
        Estimate estimate =
            (cca ? analysis.fitCompleteCases(log) : analysis.fitMeanImputed(log))
                .estimate(job.analysis().covariance(), log);
        methods.add(
            fitted(
                method,
                cca ? analysis.completeCases().length : cohort.size(),
                Pool.of(estimate),
                intervals));
      } catch (InputException e) {
        log.warn(
            "comparison-skipped",
            "This comparison was left out, since the model cannot be fitted to "
                + (cca
                    ? "the " + Words.count(analysis.completeCases().length, "complete case")
                    : "the mean-imputed data")
                + " ("
                + e.getMessage().replaceAll("^[a-z.]+: |\\.( [A-Z].*)?$", "")
                + "). Remove it from analysis.compare to silence this.");
      }
    }
    return methods;
  }

  private CohortResults.Fitted fitted(
      String method, int subjects, Pool pooled, Intervals intervals) {
    return new CohortResults.Fitted(
        method, subjects, pooled, TermResult.of(layout, pooled, intervals, new Seed(job.seed())));
  }
}
