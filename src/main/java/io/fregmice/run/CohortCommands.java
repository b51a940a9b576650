package io.fregmice.run;

import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Words;
import io.fregmice.io.Fingerprint;
import io.fregmice.io.Location;
import io.fregmice.job.DataChoice;
import io.fregmice.job.FilledJob;
import io.fregmice.job.Job;
import io.fregmice.job.Tree;
import io.fregmice.pipeline.Scheduler;
import io.fregmice.read.CohortData;
import io.fregmice.read.CohortReader;
import io.fregmice.read.Sources;
import io.fregmice.report.CohortReport;
import io.fregmice.results.Changes;
import io.fregmice.results.CohortFiles;
import io.fregmice.results.CohortResults;
import io.fregmice.results.ImputationFiles;
import io.fregmice.results.StoredRun;
import io.fregmice.store.Manifest;
import io.fregmice.store.Request;
import io.fregmice.store.ResultFolder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

  /**
   * Imputes, and fits and pools if asked.
   *
   * @param previous the results to compare with, or null
   */
  public Destination.Outcome<CohortResults> run(
      Job asked, Input input, boolean fitting, @Nullable Location previous) {
    String command = fitting ? "run" : "impute";
    Stopwatch watch = new Stopwatch();
    Request request =
        Request.of(
            command,
            asked.identity(),
            input.fingerprints.stream().map(Fingerprint::sha256).toList(),
            asked.impute().m(),
            List.of(),
            previous == null ? "" : comparison(previous));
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
          CohortFit fit = CohortFit.imputing(read.job(), data.cohort(), fitting, events);
          progress.say(
              "Read "
                  + Words.count(data.ids().size(), "subject")
                  + ", "
                  + String.format(
                      Locale.ROOT, "%,d", data.cohort().completeCases(data.cohort().names()).length)
                  + " of them complete in all the job's variables.");
          watch.lap("read");
          return folder -> {
            ImputationFiles files = new ImputationFiles(folder.staging());
            files.writeObserved(data);
            CohortResults results =
                fit.run(
                    scheduler,
                    folder.checkpoints(),
                    (stream, imputation) -> files.write(stream, imputation, data),
                    progress);
            Changes changes =
                earlier == null ? null : Changes.between(earlier, data.ids(), results);
            return write(
                folder,
                results,
                changes,
                watch,
                Tree.of(
                    "command",
                    command,
                    "inputs",
                    input.fingerprints,
                    "data",
                    StoredRun.describe(data),
                    "models",
                    fit.plans().stream()
                        .map(
                            plan ->
                                Tree.of(
                                    "group",
                                    plan.group(),
                                    "formula",
                                    plan.layout().model().formula().toString(),
                                    "family",
                                    Words.key(plan.layout().family()),
                                    "basis",
                                    FilledJob.basis(plan.layout()),
                                    "iterations",
                                    plan.iterations()))
                        .toList()));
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
          "--out "
              + destination.folder()
              + " holds the imputations themselves. Name another folder.");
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
          CohortFit fit =
              CohortFit.analysing(
                  reanalysis.job(), reanalysis.cohort(), reanalysis::imputation, events);
          watch.lap("read");
          return folder -> {
            CohortResults results = fit.run(scheduler, null, (stream, imputation) -> {}, progress);
            run.requireUnchanged();
            return write(
                folder,
                results,
                null,
                watch,
                Tree.of(
                    "command",
                    "analyze",
                    "inputs",
                    List.of(Fingerprint.of(source.child(Manifest.FILE)))));
          };
        });
  }

  private Destination.Staged<CohortResults> write(
      ResultFolder folder,
      CohortResults results,
      @Nullable Changes changes,
      Stopwatch watch,
      Map<String, Object> description) {
    watch.lap("compute");
    CohortFiles.write(results, folder.staging());
    if (changes != null) {
      changes.write(folder.staging());
      progress.say(changes.sentence());
    }
    Map<String, Object> job = FilledJob.of(results.job(), results.cohort(), results.layout());
    CohortReport.write(results, changes, job, folder.staging());
    watch.lap("write");
    Map<String, Object> manifest =
        Tree.of(
            "command",
            description.get("command"),
            "job",
            job,
            "given",
            results.job().given().plain());
    manifest.putAll(watch.provenance(scheduler));
    manifest.putAll(description);
    return new Destination.Staged<>(results, manifest, results.events().warnings().size());
  }
}
