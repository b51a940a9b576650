package io.fregmice.app;

import io.fregmice.app.job.Job;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.StoredRun;
import io.fregmice.files.folder.FolderShelf;
import io.fregmice.message.Events;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.Threads;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pooled fit of a stored run, made again from its imputations, since every release stores
 * those.
 */
public final class StoredFit {
  private StoredFit() {}

  /** Takes any other formula, and overrides of analysis keys. */
  public static CohortResults of(
      StoredRun run, @Nullable String formula, List<String> assignments) {
    Events events = new Events();
    Job asked =
        Reanalysis.job(
            run,
            formula,
            Stream.concat(assignments.stream(), Stream.of("analysis.compare=[]", "analysis.folds="))
                .toList());
    Reanalysis reanalysis = new Reanalysis(run, asked, events);
    StoredShards shards =
        new StoredShards(run, reanalysis.job().analysis().formula(), reanalysis.cohort());
    Scheduler threads = Threads.onAllCores();
    CohortResults results =
        shards.areUsed()
            ? FolderShelf.temporarily(
                FolderShelf.localScratch(),
                shelf -> shards.job(reanalysis.job(), threads, shelf, events).run(threads))
            : CohortJob.analysing(
                    reanalysis.job(), reanalysis.cohort(), reanalysis::imputation, events)
                .run(threads);
    run.requireUnchanged();
    return results;
  }
}
