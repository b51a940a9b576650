package io.fregmice.app;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.input.CohortData;
import io.fregmice.app.input.CohortReader;
import io.fregmice.app.input.Intake;
import io.fregmice.app.input.Spool;
import io.fregmice.app.job.Job;
import io.fregmice.cohort.Structure;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.shard.ShardedCohort;
import io.fregmice.pipeline.shard.Shelf;
import io.fregmice.pipeline.shard.Splitter;
import org.jspecify.annotations.Nullable;

/** Reads a job's cohort, whole or in shards, and prepares the work on it. */
public final class CohortLoader {
  /** Prepares a command's work, and refuses what cannot be done. */
  public interface Preparation {
    /** Takes null for a cohort that stays whole. */
    CohortJob of(Job job, CohortData data, CohortJob.@Nullable Sharding sharding, Events events);
  }

  /** A prepared job, and its data. With shards, those hold only a sample of the curves. */
  public record Loaded(CohortJob job, CohortData data) {}

  private final Intake intake;
  private final Preparation preparation;
  private final Events events;
  private final @Nullable Integer asked;
  private final CohortReader.@Nullable Read whole;
  private final boolean wantsShards;

  /** Reads now whatever needs no shelf. */
  public CohortLoader(Intake intake, Preparation preparation, Events events) {
    this.intake = intake;
    this.preparation = preparation;
    this.events = events;
    asked = intake.asked().impute().shards();
    whole = intake.isForSpool() ? null : intake.reader(events).read(intake.asked());
    boolean wanted = whole == null || Splitter.isWanted(asked, whole.data().cohort().cells());
    wantsShards = wanted && intake.asked().sensitivity().isEmpty();
    if (wanted && !wantsShards) {
      Splitter.keepWhole(asked, "a sensitivity analysis needs it whole", events);
    }
  }

  /** Whether it must be loaded with a shelf. */
  public boolean wantsShards() {
    return wantsShards;
  }

  /** Loads a cohort that stays whole. */
  public Loaded load() {
    CohortReader.Read read = whole == null ? intake.reader(events).read(intake.asked()) : whole;
    return new Loaded(preparation.of(read.job(), read.data(), null, events), read.data());
  }

  /**
   * Loads it in shards. Where they fail, a job that did not ask for them goes on whole if it can.
   */
  public Loaded load(Scheduler scheduler, Shelf shelf) {
    Events sharded = new Events();
    Intake.Spooled spooled =
        whole == null
            ? intake.spooled(new Spool(shelf, scheduler), sharded)
            : Intake.held(whole, scheduler, shelf);
    Job job = spooled.read().job();
    Events splitting = new Events();
    int[][] rows =
        new Splitter(
                spooled.outline(),
                job.analysis().formula(),
                job.impute().settings().by(),
                splitting)
            .split(asked, new Seed(job.seed()));
    if (rows.length == 0) {
      events.addAll(splitting);
      return whole == null && !intake.mayFit() ? loadAfter(splitting) : load();
    }
    Events before = new Events();
    before.addAll(events);
    try {
      ShardedCohort cohort = spooled.sharding().apply(rows, sharded);
      CohortData data = spooled.read().data().with(cohort.outline().cohort());
      CohortJob prepared =
          preparation.of(job, data, new CohortJob.Sharding(cohort, scheduler), events);
      events.addAll(sharded);
      events.addAll(splitting);
      events.in("read").notice(EventCode.SHARDED, described(cohort));
      return new Loaded(prepared, data);
    } catch (InputException e) {
      events.resetTo(before);
      if (asked != null || (whole == null && !intake.mayFit())) {
        throw e;
      }
      Splitter.keepWhole(null, e.problem(), events);
      return load();
    }
  }

  /** A lack of memory then says why the cohort had to be read whole. */
  private Loaded loadAfter(Events splitting) {
    try {
      return load();
    } catch (InputException e) {
      throw new InputException(
              splitting.counts().keySet().stream()
                      .map(event -> event.message().replace("was imputed as", "must be") + " ")
                      .collect(joining())
                  + e.getMessage())
          .causedBy(e);
    }
  }

  private static String described(ShardedCohort cohort) {
    Structure structure = cohort.outline().cohort().structure();
    int count = cohort.shards().count();
    return "The cohort was split at random into "
        + count
        + " shards of about "
        + Words.count(structure.size() / count, structure.rowNoun())
        + ", each imputed alone. The analysis is one fit to all of them."
        + (cohort.sample().size() == structure.size()
            ? ""
            : " The models were planned from "
                + cohort.sample().structure().sizeInWords()
                + ", whose curves the report shows.");
  }
}
