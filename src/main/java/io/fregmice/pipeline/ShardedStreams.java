package io.fregmice.pipeline;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.MeanFill;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.math.linear.Matrices;
import io.fregmice.message.Events;
import io.fregmice.model.AnalysisFit;
import io.fregmice.model.Estimate;
import io.fregmice.model.Fits;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.ShardedCohort;
import io.fregmice.pipeline.shard.Shards;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Streams that are imputed a shard at a time, and each fitted to all its shards at once. */
final class ShardedStreams implements Streams, Fits {
  /** Where the shards' imputations come from. */
  interface Source {
    int count();

    List<PlannedModel> plan(Events events);

    /** Returns the imputation of each shard, by each stream after so many, up to the last. */
    List<List<Parcel<Imputation>>> imputations(
        int done, int last, Pipeline.Execution execution, Events events);
  }

  /** Imputations that exist. */
  record Stored(List<List<Parcel<Imputation>>> all) implements Source {
    @Override
    public int count() {
      return all.size();
    }

    @Override
    public List<PlannedModel> plan(Events events) {
      return List.of();
    }

    @Override
    public List<List<Parcel<Imputation>>> imputations(
        int done, int last, Pipeline.Execution execution, Events events) {
      return all.subList(done, last);
    }
  }

  private final ShardedCohort cohort;
  private final Fitter sample;
  private final Source source;
  private final ShardFitter fitter;

  ShardedStreams(ShardedCohort cohort, Fitter sample, Source source) {
    this.cohort = cohort;
    this.sample = sample;
    this.source = source;
    fitter = new ShardFitter(cohort, sample.layout, sample.wanted);
  }

  Shards shards() {
    return cohort.shards();
  }

  @Override
  public int count() {
    return source.count();
  }

  @Override
  public List<PlannedModel> plan(Events events) {
    return source.plan(events);
  }

  @Override
  public List<Estimate> once(Function<Fits, AnalysisFit> fit, Events events) {
    return fitter.estimates(() -> fit.apply(this), events);
  }

  @Override
  public AnalysisFit fitCompleteCases(Events events) {
    BitSet complete = cohort.outline().completeCases(sample.layout.model().formula().variables());
    return fitter.analysis().fit(cohort.shards()::get, complete::get, events);
  }

  @Override
  public AnalysisFit fitMeanImputed(Events events) {
    Shards shards = cohort.shards();
    double[] weights = cohort.outline().cohort().structure().weights();
    List<String> names = sample.layout.model().formula().variables();
    Map<String, MeanFill> means = new HashMap<>();
    for (int shard = 0; shard < shards.count(); shard++) {
      double[] own = Matrices.entries(weights, shards.rows()[shard]);
      shards
          .get(shard)
          .keep(names)
          .columns()
          .forEach(
              column ->
                  means
                      .computeIfAbsent(column.name(), unused -> new MeanFill(column.variable()))
                      .add(column, own));
    }
    return fitter
        .analysis()
        .fit(
            shard -> {
              Cohort data = shards.get(shard);
              return data.withColumns(
                  data.columns().stream()
                      .map(
                          column ->
                              means.containsKey(column.name())
                                  ? requireNonNull(means.get(column.name())).filled(column)
                                  : column)
                      .toList());
            },
            row -> true,
            events);
  }

  @Override
  public Pools pools(
      int done, int last, List<PlannedModel> plans, Pipeline.Execution execution, Events events) {
    Scheduler scheduler = execution.scheduler();
    if (sample.isWanted()) {
      MemoryNeed.requireForShardedFit(scheduler, cohort, sample.layout);
    }
    List<List<Parcel<Imputation>>> imputations = source.imputations(done, last, execution, events);
    if (!sample.isWanted()) {
      return new Pools(List.of());
    }
    PrimitiveIterator.OfInt waiting = IntStream.range(0, last - done).iterator();
    return scheduler.reduce(
        fitter,
        () ->
            waiting.hasNext()
                ? Optional.of(waiting.next())
                    .map(place -> new ShardFitter.Input(done + place + 1, imputations.get(place)))
                : Optional.empty(),
        (own, task) -> {
          events.addAll(own);
          execution.shards().fitted(task + 1, last - done);
        });
  }
}
