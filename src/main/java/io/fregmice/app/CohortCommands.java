package io.fregmice.app;

import io.fregmice.app.input.CohortData;
import io.fregmice.app.input.Intake;
import io.fregmice.app.input.Sources;
import io.fregmice.app.job.DataChoice;
import io.fregmice.app.job.FilledJob;
import io.fregmice.app.job.Job;
import io.fregmice.app.output.Changes;
import io.fregmice.app.output.CohortFiles;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.ImputationFiles;
import io.fregmice.app.output.PredictionFiles;
import io.fregmice.app.output.ShardFiles;
import io.fregmice.app.output.StoredData;
import io.fregmice.app.output.StoredRun;
import io.fregmice.app.report.CohortReport;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Structure;
import io.fregmice.files.Fingerprint;
import io.fregmice.files.Location;
import io.fregmice.files.folder.FolderShelf;
import io.fregmice.files.folder.Json;
import io.fregmice.files.folder.Manifest;
import io.fregmice.files.folder.Request;
import io.fregmice.files.folder.ResultFolder;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.pipeline.ShardListener;
import io.fregmice.pipeline.scheduler.Libraries;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.Threads;
import io.fregmice.pipeline.sensitivity.Ledger;
import io.fregmice.pipeline.shard.Shards;
import io.fregmice.pipeline.shard.Shelf;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The commands that write a cohort's results: run, impute and analyze. */
public record CohortCommands(Scheduler scheduler, Destination destination, Progress progress) {
  /** A job's input: what identifies it, and how to open it. */
  public record Input(List<Fingerprint> fingerprints, BiFunction<Job, Events, Intake> intake) {
    public static Input of(DataChoice data, Sources sources) {
      return new Input(
          sources.fingerprints(data.paths()), (job, events) -> Intake.open(job, sources, events));
    }
  }

  /**
   * Imputes, fits and pools.
   *
   * @param previous the results to compare with, or null
   */
  public Destination.Outcome<CohortResults> run(
      Job asked, Input input, @Nullable Location previous) {
    return draw("run", CohortJob::running, asked, input, previous);
  }

  public Destination.Outcome<CohortResults> impute(Job asked, Input input) {
    if (asked.impute().isAuto()) {
      throw new InputException(
          "impute.m",
          "auto goes by the analysis's standard errors, and impute fits no analysis",
          "Use run, which stores the imputations too, or give a number.");
    }
    return draw("impute", CohortJob::imputing, asked, input, null);
  }

  private Destination.Outcome<CohortResults> draw(
      String command,
      CohortLoader.Preparation preparation,
      Job asked,
      Input input,
      @Nullable Location previous) {
    Stopwatch watch = new Stopwatch();
    Request request =
        Request.of(
            command,
            asked.identity(),
            input.fingerprints.stream().map(Fingerprint::sha256).toList(),
            Math.max(asked.impute().m(), asked.impute().most()),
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
          CohortLoader loader =
              new CohortLoader(input.intake.apply(asked, events), preparation, events);
          // A cohort that stays whole is checked before the folder is touched.
          CohortLoader.Loaded whole = loader.wantsShards() ? null : announced(loader.load(), watch);
          return folder -> {
            CohortLoader.Loaded loaded =
                whole != null
                    ? whole
                    : announced(
                        loader.load(
                            scheduler, shelf(folder, asked.impute().shards() != null, events)),
                        watch);
            CohortJob job = loaded.job();
            CohortData data = loaded.data();
            CohortResults results = drawn(job, data, folder);
            Changes changes =
                earlier == null ? null : Changes.between(earlier, data.ids(), results);
            FilledJob filled = write(folder, job, results, data.ids(), changes, "", watch);
            return staged(
                results,
                job.libraries(),
                new CohortManifest(
                    command,
                    filled,
                    results.job().given().plain(),
                    watch.provenance(scheduler, job.libraries()),
                    input.fingerprints,
                    StoredData.of(data, results),
                    results.plans().stream().map(CohortManifest.ImputationEntry::of).toList(),
                    results.layout().model().adaptation().reasons()));
          };
        });
  }

  private CohortLoader.Loaded announced(CohortLoader.Loaded loaded, Stopwatch watch) {
    Outline outline = loaded.job().pipeline().outline();
    Structure structure = outline.cohort().structure();
    progress.say(
        "Read "
            + structure.sizeInWords()
            + ", "
            + String.format(
                Locale.ROOT, "%,d", outline.completeCases(outline.cohort().names()).cardinality())
            + (structure.clustered() ? " of the rows" : " of them")
            + " complete in all the job's variables.");
    loaded.job().advice().give(progress);
    watch.lap("read");
    return loaded;
  }

  /**
   * Executors that cannot reach the folder are sent the shards by the driver, unless shards were
   * asked for.
   */
  private Shelf shelf(ResultFolder folder, boolean asked, Events events) {
    if (folder.shelf().isReachedBy(scheduler)) {
      return folder.shelf();
    }
    String remedy = "Name a folder on a shared disk, or a URI such as hdfs:///results.";
    if (asked) {
      throw new InputException(
          "--out " + destination.folder(),
          "executors cannot reach it, and shards wait there",
          remedy);
    }
    events
        .in("read")
        .notice(
            EventCode.SHARDS_ON_DRIVER,
            "Executors cannot reach the result folder, so the driver held every shard. " + remedy);
    return Shelf.InMemory.SHELF;
  }

  /** Runs a job, and stores its data and imputations. */
  private CohortResults drawn(CohortJob job, CohortData data, ResultFolder folder) {
    Ledger ledger = new SavedLedger(folder.checkpoints());
    Shards shards = job.pipeline().shards().orElse(null);
    if (shards != null) {
      ShardFiles files =
          new ShardFiles(
              folder.staging(),
              folder.shelf().scratch(),
              shards,
              data,
              shards.shelf() instanceof FolderShelf ? scheduler : Threads.onAllCores());
      files.writeObserved();
      return job.run(
          scheduler,
          ledger,
          progress,
          new ShardWatcher(folder, progress, files::write, shards.count()));
    }
    ImputationFiles files = new ImputationFiles(folder.staging());
    files.writeObserved(data);
    return job.run(
        scheduler,
        ledger,
        progress,
        ShardListener.NOBODY,
        new StreamCheckpoints(folder.checkpoints()),
        new StreamProgress(progress, scheduler),
        (stream, result) -> files.write(stream, result.imputation(), data));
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
          StoredShards shards =
              new StoredShards(run, reanalysis.job().analysis().formula(), reanalysis.cohort());
          CohortJob whole =
              shards.areUsed()
                  ? null
                  : CohortJob.analysing(
                      reanalysis.job(), reanalysis.cohort(), reanalysis::imputation, events);
          return folder -> {
            CohortJob job =
                whole != null ? whole : analysing(shards, reanalysis.job(), folder, events);
            reanalysis.warnOfBlurredEffects(job.pipeline(), events);
            watch.lap("read");
            CohortResults results =
                whole != null
                    ? job.run(scheduler, new StreamProgress(progress, scheduler))
                    : job.run(
                        scheduler,
                        Ledger.inMemory(),
                        progress,
                        new ShardWatcher(
                            folder, progress, (none, done) -> {}, run.shards().length));
            run.requireUnchanged();
            FilledJob filled =
                write(
                    folder,
                    job,
                    results,
                    reanalysis.ids(),
                    null,
                    run.imputationInWords(results.layout().model().formula()),
                    watch);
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

  /** Executors that cannot reach one folder may not reach the other, so then the driver reads. */
  private CohortJob analysing(StoredShards shards, Job job, ResultFolder folder, Events events) {
    Shelf shelf = shelf(folder, false, events);
    return shards.job(
        job,
        shelf instanceof FolderShelf && !shards.run().folder().isLocal()
            ? scheduler
            : Threads.onAllCores(),
        shelf,
        events);
  }

  private FilledJob write(
      ResultFolder folder,
      CohortJob finished,
      CohortResults results,
      List<String> ids,
      @Nullable Changes changes,
      String imputation,
      Stopwatch watch) {
    watch.lap("compute");
    List<String> sampled =
        finished
            .pipeline()
            .shards()
            .map(shards -> Arrays.stream(shards.sampledRows()).mapToObj(ids::get).toList())
            .orElse(ids);
    int[] fitted = PredictionFiles.fittedRows(results);
    FilledJob job =
        FilledJob.of(results.job(), results.cohort(), results.layout(), results.plans());
    Beside.run(
        () -> {
          CohortFiles.write(results, folder.staging());
          PredictionFiles.write(results, fitted, sampled, folder.staging());
        },
        () -> CohortReport.write(results, changes, job, imputation, folder.staging()));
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
