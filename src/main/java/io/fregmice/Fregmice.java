package io.fregmice;

import io.fregmice.app.CohortJob;
import io.fregmice.app.CohortLoader;
import io.fregmice.app.input.Intake;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.Job;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.ThisThread;
import io.fregmice.pipeline.shard.Shelf;

/**
 * A job: an analysis model and its settings. It is immutable. Keys are those of a job file, with
 * the data given in memory in place of {@code data.path}.
 *
 * <p>A mistake in the job or the data throws {@link IllegalArgumentException}, whose message names
 * the place and a remedy.
 */
public final class Fregmice {
  private static final String SOURCE = "the job";

  private final Config config;

  private Fregmice(Config config) {
    this.config = config;
  }

  /** Returns a job with this analysis formula, and defaults for all else. */
  public static Fregmice formula(String formula) {
    return new Fregmice(Config.empty(SOURCE).with("analysis.formula", formula, SOURCE));
  }

  /** Returns the job that this YAML states. */
  public static Fregmice yaml(String yaml) {
    return new Fregmice(Config.parse(yaml, SOURCE));
  }

  /** Returns the job with one key changed, as by {@code --set key=value}. */
  public Fregmice set(String key, String value) {
    return new Fregmice(config.set(key + "=" + value));
  }

  /** Imputes, fits and pools in the calling thread. Neither Spark nor Hadoop need be present. */
  public Results fit(Data data) {
    Job job = job();
    Events events = new Events();
    Intake intake =
        new Intake(
            job,
            data.rows(),
            file -> {
              throw new InputException(
                  "data.curves",
                  Words.quote(file.path()) + " cannot be read without Spark",
                  "Add the curve to the Data, or use SparkFregmice.");
            },
            events);
    CohortLoader loader = new CohortLoader(intake, CohortJob::running, events);
    ThisThread here = new ThisThread();
    return new Results(
        (loader.wantsShards() ? loader.load(here, Shelf.InMemory.SHELF) : loader.load())
            .job()
            .run(here));
  }

  Job job() {
    return Job.parse(config.with("data.path", "(in memory)", SOURCE));
  }
}
