package io.fregmice;

import io.fregmice.app.CohortCommands;
import io.fregmice.app.CohortJob;
import io.fregmice.app.CohortLoader;
import io.fregmice.app.Destination;
import io.fregmice.app.Progress;
import io.fregmice.app.input.Intake;
import io.fregmice.app.input.Sources;
import io.fregmice.app.job.Job;
import io.fregmice.app.spark.DatasetRows;
import io.fregmice.app.spark.SparkScheduler;
import io.fregmice.files.Fingerprint;
import io.fregmice.files.Location;
import io.fregmice.files.folder.FolderShelf;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.message.Events;
import io.fregmice.pipeline.shard.Shelf;
import io.fregmice.pipeline.shard.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import scala.Option;

/**
 * Runs a job on a Spark table, a task per stream, in that table's session, which is never stopped.
 *
 * <p>A curve is an array column, or numbered columns. Results depend on the order of the rows, so
 * sort a table whose order is not fixed. Paths are opened with the session's Hadoop settings. A
 * Spark Connect session is refused.
 */
public final class SparkFregmice {
  private static final String SOURCE = "the Dataset";

  private SparkFregmice() {}

  /**
   * Imputes, fits and pools, and keeps nothing. Any shards wait in the session's checkpoint folder,
   * or else in a temporary one; if executors cannot reach that, the driver holds them.
   */
  public static Results fit(Fregmice job, Dataset<Row> cohort) {
    Job parsed = job.job();
    SparkScheduler spark = SparkScheduler.borrowing(cohort.sparkSession());
    Events events = new Events();
    CohortLoader loader =
        new CohortLoader(
            Intake.of(
                parsed,
                new DatasetRows(cohort, SOURCE),
                new Sources(places(cohort), spark),
                events),
            CohortJob::running,
            events);
    if (!loader.wantsShards()) {
      return new Results(loader.load().job().run(spark));
    }
    Option<String> shared = cohort.sparkSession().sparkContext().getCheckpointDir();
    return FolderShelf.temporarily(
        shared.isDefined() ? places(cohort).apply(shared.get()) : FolderShelf.localScratch(),
        shelf ->
            new Results(
                loader
                    .load(spark, shelf.isReachedBy(spark) ? shelf : Shelf.InMemory.SHELF)
                    .job()
                    .run(spark)));
  }

  /**
   * Does what the command run does, and returns the number of warnings.
   *
   * @param folder a path, or any URI that Hadoop writes
   * @param overwrite whether the results of another job or data set there may be replaced
   */
  public static int run(Fregmice job, Dataset<Row> cohort, String folder, boolean overwrite) {
    Job parsed = job.job();
    SparkScheduler spark = SparkScheduler.borrowing(cohort.sparkSession());
    Function<String, Location> places = places(cohort);
    Sources sources = new Sources(places, spark);
    DatasetRows rows = new DatasetRows(cohort, SOURCE);
    // A table that is small enough is fetched once.
    Rows table =
        rows.roughSize() * rows.header().size() < Splitter.MOST_VALUES / 2 ? new Table(rows) : rows;
    List<Fingerprint> inputs =
        new ArrayList<>(List.of(new Fingerprint(SOURCE, 0, Table.digest(table))));
    inputs.addAll(sources.fingerprints(parsed.data().paths().stream().skip(1).toList()));
    CohortCommands.Input input =
        new CohortCommands.Input(
            inputs, (asked, events) -> Intake.of(asked, table, sources, events));
    return new CohortCommands(
            spark, new Destination(places.apply(folder), overwrite), Progress.SILENT)
        .run(parsed, input, null)
        .warnings();
  }

  /** Opens paths as the session's own readers would. */
  private static Function<String, Location> places(Dataset<Row> cohort) {
    Configuration settings = cohort.sparkSession().sessionState().newHadoopConf();
    return path -> Location.of(path, () -> settings);
  }
}
