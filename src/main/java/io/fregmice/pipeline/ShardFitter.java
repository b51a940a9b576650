package io.fregmice.pipeline;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.Imputation;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.AnalysisFit;
import io.fregmice.model.Estimate;
import io.fregmice.model.FitRequest;
import io.fregmice.model.ShardedAnalysis;
import io.fregmice.model.term.Layout;
import io.fregmice.pipeline.scheduler.Partial;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.ShardedCohort;
import io.fregmice.pipeline.shard.Shards;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The task that fits one completed data set, in passes over its shards. */
@SuppressWarnings("serial") // The list is serializable.
final class ShardFitter implements Work<ShardFitter.Input, Partial<Events, Pools>> {
  private static final long serialVersionUID = 1;

  private final Shards shards;
  private final Structure structure;
  private final double[] status;
  private final Layout layout;
  private final List<FitRequest> wanted;

  /** Built once in each process, on first use. */
  private transient @Nullable ShardedAnalysis analysis;

  /** A stream, and its imputation of each shard. */
  record Input(int stream, List<Parcel<Imputation>> imputations) implements Serializable {}

  ShardFitter(ShardedCohort cohort, Layout layout, List<FitRequest> wanted) {
    shards = cohort.shards();
    structure = cohort.outline().cohort().structure();
    status = layout.model().formula().status(cohort.outline().cohort());
    this.layout = layout;
    this.wanted = wanted;
    analysis =
        wanted.isEmpty()
            ? null
            : new ShardedAnalysis(layout, structure, status, shards.rows(), cohort.sample());
  }

  synchronized ShardedAnalysis analysis() {
    if (analysis == null) {
      analysis =
          new ShardedAnalysis(layout, structure, status, shards.rows(), shards.sample(structure));
    }
    return analysis;
  }

  /** Returns a fit's estimates. It waits until this process has room for it. */
  List<Estimate> estimates(Supplier<AnalysisFit> fit, Events events) {
    return MemoryNeed.inTurn(
        MemoryNeed.ofShardedFit(structure, layout), () -> Fitter.estimates(wanted, fit, events));
  }

  @Override
  public Partial<Events, Pools> apply(Input input) {
    Events all = new Events();
    Events events = Estimator.FREGMICE.log(all);
    IntFunction<Cohort> completed =
        shard -> shards.shelf().get(input.imputations.get(shard)).complete(shards.get(shard));
    return new Partial<>(
        all, Pools.of(estimates(() -> analysis().fit(completed, row -> true, events), events)));
  }

  @Override
  public String describe(List<Input> inputs) {
    return "fit " + Words.count(inputs.size(), "stream") + " from " + inputs.get(0).stream;
  }
}
