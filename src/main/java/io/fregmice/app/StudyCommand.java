package io.fregmice.app;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.fregmice.app.job.Study;
import io.fregmice.app.output.StudyFiles;
import io.fregmice.app.output.StudyResults;
import io.fregmice.app.report.StudyReport;
import io.fregmice.files.folder.Request;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.Libraries;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.study.Setting;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The command simulate. */
public record StudyCommand(Scheduler scheduler, Destination destination, Progress progress) {
  /** The most finished work that a kill can lose. */
  private static final double SAVE_SECONDS = 3;

  private record Description(
      String command,
      boolean simulated,
      long seed,
      int replicates,
      Object study,
      @JsonUnwrapped Stopwatch.Provenance provenance) {}

  /**
   * Runs a study.
   *
   * @param pilots what identifies the finished runs that it takes cohorts from
   * @param alone the one replicate to run, or 0 for all
   */
  public Destination.Outcome<StudyResults> run(Study study, List<String> pilots, int alone) {
    Stopwatch watch = new Stopwatch();
    int offset = Math.max(alone - 1, 0);
    int last = alone > 0 ? alone : study.replicates();
    Request request =
        Request.of(
            "simulate",
            study.identity(),
            Stream.concat(Stream.of(Integer.toString(alone)), pilots.stream()).toList(),
            last,
            study.settings().stream().map(Setting::label).toList(),
            "");
    return destination.produce(
        request,
        () -> {
          List<List<Setting.Truth>> truths =
              study.settings().stream().map(setting -> setting.truths(study.seed())).toList();
          // 5 running moments of 20 bytes at each point, for each method and kind of band.
          Limits.checkMemory(
              3
                  * 100.0
                  * 8
                  * truths.stream()
                      .flatMap(List::stream)
                      .mapToLong(truth -> truth.values().length)
                      .sum(),
              Runtime.getRuntime().maxMemory(),
              "This study's table of results");
          watch.lap("read");
          return folder -> {
            List<String> existing = folder.checkpoints().names();
            List<SettingLedger> ledgers =
                IntStream.range(0, truths.size())
                    .mapToObj(
                        s ->
                            new SettingLedger(
                                study.settings().get(s),
                                truths.get(s),
                                folder.checkpoints(),
                                existing,
                                offset,
                                last))
                    .toList();
            Libraries libraries = new Libraries(study.numerics());
            simulate(study, libraries, ledgers, offset, last);
            // After the last checkpoint, so that a run that resumes elsewhere speaks for itself.
            libraries.warn(ledgers.get(0).performance().events());
            watch.lap("compute");
            StudyResults results =
                new StudyResults(study, ledgers.stream().map(SettingLedger::performance).toList());
            new StudyFiles(results, folder.staging()).write(s -> ledgers.get(s).chunks(last));
            StudyReport.write(results, folder.staging());
            watch.lap("write");
            Description manifest =
                new Description(
                    "simulate",
                    true,
                    study.seed(),
                    last - offset,
                    study.given().plain(),
                    watch.provenance(scheduler, libraries));
            return new Destination.Staged<>(
                results, manifest, results.warnings().size(), libraries);
          };
        });
  }

  private void simulate(
      Study study, Libraries libraries, List<SettingLedger> ledgers, int offset, int last) {
    Batches batches = new Batches(ledgers.stream().mapToInt(SettingLedger::last).toArray(), last);
    long total = (long) ledgers.size() * (last - offset);
    progress.say(
        "Simulating "
            + Words.count(ledgers.size(), "setting")
            + " of "
            + Words.count(last - offset, "replicate")
            + ".");
    if (batches.remaining() < total) {
      progress.say(
          "Found "
              + Words.count(total - batches.remaining(), "finished replicate")
              + "; "
              + batches.remaining()
              + " to go.");
    }
    if (batches.remaining() == 0) {
      return;
    }
    NativeAdvice.of(study, last - offset).give(progress);
    progress.update("replicates", total - batches.remaining(), total, Double.NaN);
    Stopwatch sinceSave = new Stopwatch();
    try (Scheduler.Results<ReplicateWork.Output> results =
        libraries
            .on(scheduler)
            .run(
                new ReplicateWork(study.settings(), study.seed()),
                () -> batches.next(scheduler.slots()))) {
      while (batches.remaining() > 0) {
        ReplicateWork.Output output = results.next().orElseThrow();
        ledgers.get(output.setting()).add(output);
        batches.finish(output.setting(), output.replicates().size(), output.seconds());
        if (sinceSave.elapsed() > SAVE_SECONDS || batches.remaining() == 0) {
          ledgers.forEach(SettingLedger::save);
          sinceSave.lap("save");
        }
        progress.update(
            "replicates",
            total - batches.remaining(),
            total,
            batches.secondsLeft() / scheduler.slots());
      }
    }
  }
}
