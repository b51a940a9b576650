package io.fregmice.predict;

import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Automation;
import io.fregmice.message.Event;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.term.Model;
import io.fregmice.pipeline.Pipeline;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.sensitivity.Ledger;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** Predicts each fold from the others, with the imputation inside the folds. */
public final class CrossValidation {
  /** A mean prediction settles with far fewer imputations than a standard error does. */
  private static final int MOST_STREAMS = 10;

  private final Folds folds;
  private final FoldWork work;
  private final int streams;

  /** Refuses folds that could not be judged. Takes the model as the job states it. */
  public CrossValidation(
      int count,
      Pipeline pipeline,
      Model model,
      Automation adapt,
      ImputeSettings settings,
      Seed seed) {
    if (pipeline.shards().isPresent()) {
      throw new InputException(
          "analysis.folds",
          "a cohort in shards cannot be cross-validated",
          "Validate a sample of it with data.subset, or set impute.shards to 1.");
    }
    folds = Folds.of(count, pipeline.layout(), pipeline.cohort(), seed);
    work = new FoldWork(pipeline.cohort(), model, adapt, settings, folds, seed);
    streams = work.imputes() ? Math.min(MOST_STREAMS, pipeline.m()) : 1;
  }

  /** Runs the tasks that the ledger lacks, and tells how many of all are done. */
  public Validation run(
      Training training,
      Scheduler scheduler,
      Ledger ledger,
      BiConsumer<Integer, Integer> progress,
      Events events) {
    int tasks = folds.count() * streams;
    IntFunction<String> key = task -> "fold " + task / streams + " stream " + task % streams;
    int[] fresh =
        Tabulate.where(
            tasks, task -> ledger.load(key.apply(task), FoldWork.Output.class).isEmpty());
    scheduler.each(
        work,
        fresh.length,
        j -> new FoldWork.Input(fresh[j] / streams, fresh[j] % streams),
        (output, j) -> {
          ledger.save(key.apply(fresh[j]), output);
          progress.accept(j + 1, fresh.length);
        });
    double[][] predictions = new double[folds.foldOf().length][];
    Set<String> doubts = new TreeSet<>();
    for (int task = 0; task < tasks; task++) {
      FoldWork.Output output = ledger.load(key.apply(task), FoldWork.Output.class).orElseThrow();
      int[] rows = work.judged(task / streams);
      for (int i = 0; i < rows.length; i++) {
        double[] share = Matrices.scaled(1.0 / streams, output.predictions()[i]);
        predictions[rows[i]] =
            task % streams == 0 ? share : Matrices.sum(predictions[rows[i]], share);
      }
      output.events().counts().keySet().stream()
          .filter(Event::isWarning)
          .forEach(event -> doubts.add(event.code().key()));
    }
    events.counts().keySet().forEach(event -> doubts.remove(event.code().key()));
    if (!doubts.isEmpty()) {
      events
          .in("validate")
          .warn(
              EventCode.FOLDS_DOUBTFUL,
              "The folds' fits raised warnings that the whole cohort's did not ("
                  + Words.list(doubts)
                  + "), so validation.csv may understate the model. Raise analysis.folds, so that"
                  + " each fit has more rows.");
    }
    int[] rows = Tabulate.where(predictions.length, row -> predictions[row] != null);
    return Validation.of(training, folds, rows, Matrices.rows(predictions, rows));
  }
}
