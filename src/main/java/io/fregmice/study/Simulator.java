package io.fregmice.study;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.chain.Route;
import io.fregmice.infer.CriticalValues;
import io.fregmice.infer.Inference;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.QuantileType;
import io.fregmice.infer.TermResult;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.model.Adapter;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.pipeline.Drawing;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pipeline.Pipeline;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Runs replicates of one setting. All methods see the same data set, and both bands the same fits.
 */
public final class Simulator {
  private static final int BAND_DRAWS = 2_000;

  private final Setting setting;
  private final long studySeed;
  private final List<Inference> inferences;

  /** Empty unless the model has a smooth. */
  private final List<Setting.Truth> firstTruths;

  public Simulator(Setting setting, long studySeed) {
    this.setting = setting;
    this.studySeed = studySeed;
    Formula formula = setting.model().formula();
    firstTruths =
        formula.predictors().stream().anyMatch(name -> formula.is(Call.Kind.SMOOTH, name))
            ? setting.truths(studySeed)
            : List.of();
    int draws = setting.simultaneous() ? BAND_DRAWS : 0;
    CriticalValues critical = new CriticalValues(1 - setting.level());
    inferences =
        List.of(
            new Inference(
                CovarianceType.MODEL,
                new Intervals(setting.level(), QuantileType.NORMAL, critical),
                draws),
            new Inference(
                setting.covariance(),
                new Intervals(setting.level(), setting.quantile(), critical),
                draws));
  }

  /** Returns a replicate. A method that fails on it is listed, and nothing is drawn again. */
  public Replicate run(int number, Events events) {
    Seed seed = setting.seed(studySeed, number);
    List<Replicate.Outcome> outcomes = new ArrayList<>();
    List<Replicate.Failure> failures = new ArrayList<>();
    Population.Data data;
    try {
      data = setting.population().generate(seed);
    } catch (InputException e) {
      setting
          .methods()
          .forEach(method -> failures.add(new Replicate.Failure(number, method, e.getMessage())));
      return new Replicate(number, outcomes, failures, new double[0], List.of());
    }
    List<Estimator> rejecting = new ArrayList<>();
    Hypothesis hypothesis = setting.hypothesis();
    IdentityHashMap<Cohort, Pipeline> pipelines = new IdentityHashMap<>();
    for (Estimator method : setting.methods()) {
      try {
        Pipeline pipeline =
            pipelines.computeIfAbsent(
                method.sees(data.complete(), data.observed()),
                cohort -> pipeline(cohort, seed, method.log(events)));
        List<Fitted> byBands = pipeline.fit(method, Pipeline.Execution.HERE, events);
        outcomes.addAll(outcomes(byBands, pipeline));
        if (hypothesis != null && hypothesis.pValue(byBands.get(1)) <= 1 - setting.level()) {
          rejecting.add(method);
        }
      } catch (CancellationException e) {
        throw e;
      } catch (RuntimeException e) {
        failures.add(
            new Replicate.Failure(
                number,
                method,
                e instanceof InputException input ? input.getMessage() : e.toString()));
      }
    }
    return new Replicate(number, outcomes, failures, missingShares(data.observed()), rejecting);
  }

  private Pipeline pipeline(Cohort generated, Seed seed, Events events) {
    Cohort cohort = setting.prepared(generated);

    Layout layout = Adapter.layout(setting.model(), cohort, setting.adapt(), events);
    Hypothesis hypothesis = setting.hypothesis();
    Inference usual = inferences.get(1);
    return Pipeline.drawing(
        cohort,
        layout,
        new Drawing(
            setting.m(),
            0,
            setting.impute(),
            Route.PROJECTED,
            setting.sensitivity().stream()
                .filter(entry -> entry.values()[entry.values().length - 1] != 0)
                .map(entry -> entry.shift(entry.values()[entry.values().length - 1], cohort))
                .toList()),
        hypothesis == null
            ? inferences
            : List.of(
                inferences.get(0),
                new Inference(
                    usual.covariance(),
                    usual.intervals(),
                    BAND_DRAWS,
                    hypothesis.questions(layout, cohort, setting.impute().derived()))),
        seed);
  }

  private List<Replicate.Outcome> outcomes(List<Fitted> byBands, Pipeline pipeline) {
    // A smooth's points and centre move with the data set, so its errors are laid on the first
    // one's truth.
    List<Setting.Truth> own =
        firstTruths.isEmpty() ? firstTruths : setting.truths(pipeline.layout(), pipeline.cohort());
    List<Replicate.Outcome> outcomes = new ArrayList<>();
    for (int b = 0; b < byBands.size(); b++) {
      List<TermResult> terms = byBands.get(b).terms();
      Intervals interval = inferences.get(b).intervals();
      for (int j = 0; j < terms.size(); j++) {
        Pooled[] values = terms.get(j).values();

        Replicate.Outcome outcome =
            new Replicate.Outcome(
                new Replicate.Key(byBands.get(b).method(), Setting.BANDS.get(b), j),
                own.isEmpty()
                    ? each(values, Pooled::estimate)
                    : Matrices.sum(
                        each(values, Pooled::estimate),
                        Matrices.difference(firstTruths.get(j).values(), own.get(j).values())),
                each(values, Pooled::standardError),
                each(values, interval::halfWidth),
                terms.get(j).band().halfWidths(),
                terms.get(j).test().pValue());
        if (!Double.isFinite(
            Matrices.sum(outcome.estimates()) + Matrices.sum(outcome.halfWidths()))) {
          throw new ArithmeticException(
              "an estimate or interval of " + terms.get(j).term().name() + " is not finite");
        }
        outcomes.add(outcome);
      }
    }
    return outcomes;
  }

  private static double[] each(Pooled[] values, ToDoubleFunction<Pooled> property) {
    return Tabulate.values(values, property);
  }

  private double[] missingShares(Cohort observed) {
    List<String> names = setting.incomplete();
    return Stream.concat(names.stream().map(List::of), Stream.of(names))
        .mapToDouble(
            some ->
                (observed.size() - observed.completeCases(some).length) / (double) observed.size())
        .toArray();
  }
}
