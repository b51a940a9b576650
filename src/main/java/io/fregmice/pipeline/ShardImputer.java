package io.fregmice.pipeline;

import io.fregmice.impute.Imputation;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.learn.Lessons;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.term.Model;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.pipeline.shard.Shards;
import io.fregmice.pipeline.shard.Shelf;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The task of one stream in one shard. It runs the engine on that shard as on any cohort. */
@SuppressWarnings("serial") // The map is serializable.
final class ShardImputer implements Work<ShardImputer.Input, ShardListener.Drawn> {
  private static final long serialVersionUID = 1;

  private final Shards shards;
  private final Drawing drawing;
  private final Model analysis;
  private final Map<String, Lessons> lessons;
  private final Seed seed;

  /** The shard that this process last began. Its streams come together, and share its plans. */
  private transient @Nullable Planned latest;

  record Input(int shard, int stream) implements Serializable {}

  private final class Planned {
    private final int shard;
    private @Nullable Imputer imputer;

    Planned(int shard) {
      this.shard = shard;
    }

    synchronized Imputer imputer() {
      if (imputer == null) {
        imputer = plan(shard);
      }
      return imputer;
    }
  }

  /** Takes the settings and lessons that make every shard's models those of the whole cohort. */
  ShardImputer(
      Shards shards, Drawing drawing, Model analysis, Map<String, Lessons> lessons, Seed seed) {
    this.shards = shards;
    this.drawing = drawing;
    this.analysis = analysis.inShards(shards.count());
    this.lessons = lessons;
    this.seed = seed;
  }

  private Imputer plan(int shard) {
    try {
      return new Imputer(shards.get(shard), drawing.settings(), analysis, lessons);
    } catch (InputException e) {
      throw new InputException(
              "impute.shards",
              "one of the "
                  + shards.count()
                  + " shards cannot be imputed alone ("
                  + e.problem()
                  + ")",
              "Use fewer shards.")
          .causedBy(e);
    }
  }

  private synchronized Planned planned(int shard) {
    if (latest == null || latest.shard != shard) {
      latest = new Planned(shard);
    }
    return latest;
  }

  @Override
  public ShardListener.Drawn apply(Input input) {
    Events events = new Events();
    Imputation drawn =
        planned(input.shard)
            .imputer()
            .impute(seed.child("shard").child(input.shard), input.stream, drawing.route(), events);
    return new ShardListener.Drawn(
        shards.shelf().put(Shelf.Life.LATER_RUNS, new Imputation(drawn.rows(), List.of())),
        drawn.traces(),
        events);
  }

  @Override
  public String describe(List<Input> inputs) {
    return "impute "
        + Words.count(inputs.size(), "stream")
        + " from shard "
        + (inputs.get(0).shard + 1);
  }

  /** Lets go of the last shard. */
  synchronized void forget() {
    latest = null;
  }

  /** The task that plans a shard, and returns what is doubtful there. */
  record Trial(ShardImputer imputer) implements Work<Integer, Events> {
    @Override
    public Events apply(Integer shard) {
      Events events = new Events();
      imputer.plan(shard).warn(events);
      return events;
    }

    @Override
    public String describe(List<Integer> shards) {
      return "plan " + Words.count(shards.size(), "shard");
    }
  }
}
