package io.fregmice.app;

import io.fregmice.app.input.CohortData;
import io.fregmice.app.input.CohortReader;
import io.fregmice.app.input.Sources;
import io.fregmice.app.job.DataChoice;
import io.fregmice.app.job.FilledJob;
import io.fregmice.app.job.Job;
import io.fregmice.app.output.Changes;
import io.fregmice.app.output.CohortFiles;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.ImputationFiles;
import io.fregmice.app.output.StoredData;
import io.fregmice.app.output.StoredRun;
import io.fregmice.app.report.CohortReport;
import io.fregmice.files.Fingerprint;
import io.fregmice.files.Location;
import io.fregmice.files.folder.Json;
import io.fregmice.files.folder.Manifest;
import io.fregmice.files.folder.Request;
import io.fregmice.files.folder.ResultFolder;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.pipeline.scheduler.Libraries;
import io.fregmice.pipeline.scheduler.Scheduler;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The commands that write a cohort's results: run, impute and analyze. */
public record CohortCommands(Scheduler scheduler, Destination destination, Progress progress) {
  /** A job's input: what identifies it, and how to read it. */
  public record Input(List<Fingerprint> fingerprints, Function<Events, CohortReader> reader) {
    public static Input of(DataChoice data, Sources sources) {
      return new Input(
          sources.fingerprints(data.paths()), events -> CohortReader.open(data, sources, events));
    }
  }

  /** Prepares a command's work on a cohort that has been read. */
  private interface Preparation {
    CohortJob of(Job job, CohortData data, Events events);
  }

  /**
   * Imputes, fits and pools.
   *
   * @param previous the results to compare with, or null
   */
  public Destination.Outcome<CohortResults> run(
      Job asked, Input input, @Nullable Location previous) {
    return draw(
        "run",
        (job, data, events) -> CohortJob.running(job, data.cohort(), data.others(), events),
        asked,
        input,
        previous);
  }

  public Destination.Outcome<CohortResults> impute(Job asked, Input input) {
    return draw(
        "impute",
        (job, data, events) -> CohortJob.imputing(job, data.cohort(), events),
        asked,
        input,
        null);
  }

  private Destination.Outcome<CohortResults> draw(
      String command,
      Preparation preparation,
      Job asked,
      Input input,
      @Nullable Location previous) {
    Stopwatch watch = new Stopwatch();
    Request request =
        Request.of(
            command,
            asked.identity(),
            input.fingerprints.stream().map(Fingerprint::sha256).toList(),
            asked.impute().m(),
            List.of(),
            (previous == null ? "" : comparison(previous))
                + (asked.sensitivity().isEmpty() ? "" : Json.text(asked.sensitivity())));
    return destination.produce(
        request,
        () -> {
          Events events = new Events();
          // A schedule that compares with its own folder finds nothing there the first time.
          boolean first =
              previous != null
                  && previous.isSameAs(destination.folder())
                  && !previous.child(Manifest.FILE).exists();
          Changes.Earlier earlier =
              previous == null || first ? null : Changes.Earlier.read(previous);
          CohortReader.Read read = input.reader.apply(events).read(asked);
          CohortData data = read.data();
          CohortJob job = preparation.of(read.job(), data, events);
          progress.say(
              "Read "
                  + data.cohort().structure().sizeInWords()
                  + ", "
                  + String.format(
                      Locale.ROOT, "%,d", data.cohort().completeCases(data.cohort().names()).length)
                  + (data.cohort().structure().clustered() ? " of the rows" : " of them")
                  + " complete in all the job's variables.");
          job.advice().give(progress);
          watch.lap("read");
          return folder -> {
            ImputationFiles files = new ImputationFiles(folder.staging());
            files.writeObserved(data);
            CohortResults results =
                job.run(
                    scheduler,
                    new SavedLedger(folder.checkpoints()),
                    progress,
                    new StreamCheckpoints(folder.checkpoints()),
                    new StreamProgress(progress, scheduler),
                    (stream, result) -> files.write(stream, result.imputation(), data));
            Changes changes =
                earlier == null ? null : Changes.between(earlier, data.ids(), results);
            FilledJob filled = write(folder, results, changes, watch);
            return staged(
                results,
                job.libraries(),
                new CohortManifest(
                    command,
                    filled,
                    results.job().given().plain(),
                    watch.provenance(scheduler, job.libraries()),
                    input.fingerprints,
                    StoredData.of(data),
                    results.plans().stream().map(CohortManifest.ImputationEntry::of).toList(),
                    results.layout().model().adaptation().reasons()));
          };
        });
  }

  /** Names the results compared with, so that changes.csv is made again when they change. */
  private String comparison(Location previous) {
    if (previous.isSameAs(destination.folder())) {
      return "compare with what was here";
    }
    Request request = Manifest.open(previous).request();
    return "compare with " + request.key() + " of size " + request.size();
  }

  /** Fits and pools a model on stored imputations. */
  public Destination.Outcome<CohortResults> analyze(
      Location source, @Nullable String formula, List<String> assignments) {
    if (source.isSameAs(destination.folder())) {
      throw new InputException(
          "--out " + destination.folder() + " holds the imputations themselves",
          "Name another folder.");
    }
    Stopwatch watch = new Stopwatch();
    StoredRun run = new StoredRun(source);
    Job asked = Reanalysis.job(run, formula, assignments);
    Request request =
        Request.of(
            "analyze",
            asked.identity(),
            List.of(run.manifest().request().key()),
            run.m(),
            List.of(),
            "");
    return destination.produce(
        request,
        () -> {
          Events events = new Events();
          Reanalysis reanalysis = new Reanalysis(run, asked, events);
          CohortJob job =
              CohortJob.analysing(
                  reanalysis.job(), reanalysis.cohort(), reanalysis::imputation, events);
          reanalysis.warnOfBlurredEffects(job.pipeline().layout(), events);
          watch.lap("read");
          return folder -> {
            CohortResults results = job.run(scheduler, new StreamProgress(progress, scheduler));
            run.requireUnchanged();
            FilledJob filled = write(folder, results, null, watch);
            return staged(
                results,
                job.libraries(),
                new CohortManifest(
                    "analyze",
                    filled,
                    results.job().given().plain(),
                    watch.provenance(scheduler, job.libraries()),
                    List.of(Fingerprint.of(source.child(Manifest.FILE))),
                    null,
                    null,
                    results.layout().model().adaptation().reasons()));
          };
        });
  }

  private FilledJob write(
      ResultFolder folder, CohortResults results, @Nullable Changes changes, Stopwatch watch) {
    watch.lap("compute");
    FilledJob job =
        FilledJob.of(results.job(), results.cohort(), results.layout(), results.plans());
    Beside.run(
        () -> CohortFiles.write(results, folder.staging()),
        () -> CohortReport.write(results, changes, job, folder.staging()));
    if (changes != null) {
      changes.write(folder.staging());
      progress.say(changes.sentence(results.cohort().structure().rowNoun()));
    }
    watch.lap("write");
    return job;
  }

  private static Destination.Staged<CohortResults> staged(
      CohortResults results, Libraries libraries, CohortManifest manifest) {
    return new Destination.Staged<>(
        results, manifest, results.events().warnings().size(), libraries);
  }
}
