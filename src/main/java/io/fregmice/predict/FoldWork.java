package io.fregmice.predict;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.chain.Route;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.diagnostics.SelfCheck;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Automation;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.Adapter;
import io.fregmice.model.Analysis;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.Model;
import io.fregmice.pipeline.scheduler.Work;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The task of one stream in one fold. It imputes and fits the other folds as a run would, learning
 * everything anew, and predicts the fold's own rows as new ones.
 */
final class FoldWork implements Work<FoldWork.Input, FoldWork.Output> {
  private static final long serialVersionUID = 1;

  record Input(int fold, int stream) implements Serializable {}

  /** The predictions of the fold's rows that are judged. */
  record Output(double[][] predictions, Events events) implements Serializable {}

  private record Prepared(
      int fold,
      Cohort cohort,
      Layout layout,
      Analysis analysis,
      Designer designer,
      @Nullable Imputer imputer) {}

  private final Cohort cohort;
  private final Model model;
  private final Automation adapt;
  private final ImputeSettings settings;
  private final Folds folds;
  private final Seed seed;

  /** The last folds that this process worked on. */
  private transient @Nullable Deque<Prepared> recent;

  FoldWork(
      Cohort cohort,
      Model model,
      Automation adapt,
      ImputeSettings settings,
      Folds folds,
      Seed seed) {
    this.cohort = cohort;
    this.model = model.with(Calls.settled(model.formula(), cohort));
    this.adapt = adapt;
    this.settings = settings.settled(cohort);
    this.folds = folds;
    this.seed = seed;
  }

  /** Returns a fold's rows that are analysed, and have a response. */
  int[] judged(int fold) {
    Column response = cohort.column(model.formula().response());
    return Arrays.stream(folds.rows(fold, true))
        .filter(row -> cohort.structure().isAnalysed(row) && !response.isWhollyMissing(row))
        .toArray();
  }

  private boolean hasGaps(Cohort some) {
    return some.casesWithNothingMissing(settings.variables(model.formula())).length < some.size();
  }

  boolean imputes() {
    return hasGaps(cohort);
  }

  private synchronized Prepared prepared(int fold) {
    Deque<Prepared> known = recent == null ? new ArrayDeque<>() : recent;
    recent = known;
    return known.stream()
        .filter(each -> each.fold == fold)
        .findFirst()
        .orElseGet(
            () -> {
              Cohort training = cohort.select(folds.rows(fold, false));
              Layout layout = Adapter.layout(model, training, adapt, new Events());
              known.addFirst(
                  new Prepared(
                      fold,
                      training,
                      layout,
                      new Analysis(layout, training),
                      new Designer(layout, training),
                      hasGaps(training) ? new Imputer(training, settings, layout.model()) : null));
              if (known.size() > 2) {
                known.removeLast();
              }
              return known.getFirst();
            });
  }

  @Override
  public Output apply(Input input) {
    try {
      return predicted(prepared(input.fold), input.stream);
    } catch (InputException e) {
      throw e.at("analysis.folds, without the rows of fold " + (input.fold + 1));
    }
  }

  private Output predicted(Prepared fold, int stream) {
    Events events = new Events();
    // Past the first streams, which would hide values to check themselves.
    Imputation imputation =
        fold.imputer == null
            ? Imputation.NONE
            : fold.imputer.impute(
                seed.child("fold").child(fold.fold),
                SelfCheck.STREAMS + 1 + stream,
                Route.PLAIN,
                events);
    Cohort completed = imputation.complete(fold.cohort);
    TrainingSample sample = new TrainingSample(fold.cohort);
    sample.take(imputation);
    Training training =
        new Training(
            fold.layout,
            settings.derived(),
            sample,
            fold.analysis.fit(completed, events).coefficients(),
            new double[0][]);
    Forecaster forecaster = new Forecaster(training, fold.designer);
    if (!fold.layout.responseModel().hasBaseline()) {
      return new Output(
          Tabulate.rows(judged(fold.fold), row -> forecaster.mean(cohort, row)), events);
    }
    // A hazard's linear predictor has no origin, so every fold's is measured from its own mean.
    double origin =
        Matrices.dot(
                completed.structure().weights(),
                training.scores(
                    fold.designer.fork(),
                    completed,
                    Ordering.all(completed.size()),
                    training.coefficients()))
            / completed.size();
    return new Output(
        Tabulate.rows(
            judged(fold.fold), row -> new double[] {forecaster.score(cohort, row) - origin}),
        events);
  }

  @Override
  public String describe(List<Input> inputs) {
    return "validate fold "
        + (inputs.get(0).fold + 1)
        + " ("
        + Words.count(inputs.size(), "stream")
        + ")";
  }
}
