package io.fregmice.pipeline;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.diagnostics.Trace;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.model.term.Model;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.ShardEvents;
import io.fregmice.pipeline.shard.ShardedCohort;
import io.fregmice.pipeline.shard.Shards;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Plans the imputation of a sharded cohort from its sample, and runs each stream in each shard. */
final class DrawnShards implements ShardedStreams.Source {
  private final ShardedCohort cohort;
  private final int m;
  private final List<PlannedModel> plans;
  private final ShardImputer imputer;
  private final Events doubts = new Events();

  /** Refuses a cohort any of whose shards cannot be imputed. */
  DrawnShards(ShardedCohort cohort, Fitter sample, Drawing asked, Seed seed, Scheduler scheduler) {
    this.cohort = cohort;
    Cohort whole = cohort.outline().cohort();
    Shards shards = cohort.shards();
    Model analysis =
        sample.layout.model().with(Calls.settled(sample.layout.model().formula(), whole));
    ImputeSettings settings = asked.settings().settled(whole);
    DrawnStreams planner = new DrawnStreams(sample, analysis, asked.with(settings), seed);
    Events planned = new Events();
    plans = planner.plan(planned);
    m = planner.count();
    planned
        .counts()
        .forEach(
            (event, count) ->
                doubts.add(
                    cohort.sample().size() < whole.size()
                        ? ShardEvents.counted(
                            event, "a sample of " + cohort.sample().structure().sizeInWords())
                        : event,
                    count));
    imputer =
        new ShardImputer(
            shards, asked.with(settings.following(plans)), analysis, planner.lessons(), seed);
    MemoryNeed.requireForShards(scheduler, cohort, plans);
    ShardEvents.addCommonWarnings(
        scheduler.all(new ShardImputer.Trial(imputer), m == 0 ? 0 : shards.count(), shard -> shard),
        doubts);
  }

  @Override
  public int count() {
    return m;
  }

  @Override
  public List<PlannedModel> plan(Events events) {
    events.addAll(doubts);
    return plans;
  }

  /** What one stream has drawn in the shards so far, which come in order. */
  private static final class Gathered {
    final List<Parcel<Imputation>> parcels = new ArrayList<>();
    final Map<List<String>, Trace> traces = new LinkedHashMap<>();

    void add(ShardListener.Drawn drawn) {
      drawn
          .traces()
          .forEach(
              trace ->
                  traces.merge(
                      List.of(trace.group(), trace.variable()),
                      trace,
                      (earlier, own) -> earlier.beside(own, parcels.size())));
      parcels.add(drawn.imputation());
    }
  }

  @Override
  public List<List<Parcel<Imputation>>> imputations(
      int done, int last, Pipeline.Execution execution, Events events) {
    Shards shards = cohort.shards();
    ShardListener listener = execution.shards();
    List<ShardImputer.Input> tasks =
        IntStream.range(0, shards.count())
            .boxed()
            .flatMap(
                shard ->
                    IntStream.rangeClosed(done + 1, last)
                        .mapToObj(stream -> new ShardImputer.Input(shard, stream)))
            .toList();
    Set<ShardImputer.Input> saved =
        tasks.stream()
            .filter(
                task ->
                    listener
                        .recall(task.shard(), task.stream())
                        .filter(drawn -> shards.shelf().has(drawn.imputation()))
                        .isPresent())
            .collect(Collectors.toSet());
    Iterator<ShardImputer.Input> fresh =
        tasks.stream().filter(task -> !saved.contains(task)).iterator();
    listener.starting(tasks.size() - saved.size(), last - done);
    List<Gathered> streams = Stream.generate(Gathered::new).limit(last - done).toList();
    List<Events> byShard = Stream.generate(Events::new).limit(shards.count()).toList();
    try (Scheduler.Results<ShardListener.Drawn> results =
        execution
            .scheduler()
            .run(imputer, () -> fresh.hasNext() ? Optional.of(fresh.next()) : Optional.empty())) {
      for (ShardImputer.Input task : tasks) {
        ShardListener.Drawn drawn =
            (saved.contains(task) ? listener.recall(task.shard(), task.stream()) : results.next())
                .orElseThrow();
        if (!saved.contains(task)) {
          listener.finished(task.shard(), task.stream(), drawn);
        }
        streams.get(task.stream() - done - 1).add(drawn);
        byShard.get(task.shard()).addAll(drawn.events());
      }
    }
    imputer.forget();
    ShardEvents.addFirstOfEach(byShard, events);
    for (int stream = done + 1; stream <= last; stream++) {
      Gathered own = streams.get(stream - done - 1);
      StreamResult sampled =
          new StreamResult(
              new Imputation(cohort.imputedInSample(own.parcels), List.copyOf(own.traces.values())),
              new Events());
      for (StreamListener each : execution.listeners()) {
        each.finished(stream, sampled);
      }
    }
    List<List<Parcel<Imputation>>> imputations =
        streams.stream().map(own -> List.copyOf(own.parcels)).toList();
    listener.imputed(done, imputations);
    return imputations;
  }
}
