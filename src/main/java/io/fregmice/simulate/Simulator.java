package io.fregmice.simulate;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Seed;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.Support;
import io.fregmice.linalg.Matrices;
import io.fregmice.pool.Band;
import io.fregmice.pool.Coefficient;
import io.fregmice.pool.Contrast;
import io.fregmice.pool.CriticalValues;
import io.fregmice.pool.Intervals;
import io.fregmice.pool.Pool;
import io.fregmice.pool.Pooled;
import io.fregmice.pool.QuantileType;
import io.fregmice.regress.Analysis;
import io.fregmice.regress.CovarianceType;
import io.fregmice.regress.Layout;
import io.fregmice.regress.Uncertainty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs replicates of one setting. All methods see the same data set, and both bands the same fits.
 */
public final class Simulator {
  private static final int BAND_DRAWS = 2_000;

  private final Setting setting;
  private final long studySeed;
  private final List<CovarianceType> covariances;
  private final List<Intervals> intervals;

  /** A method's fits: one, or one for each imputation. */
  private record Fits(Layout layout, List<Uncertainty> each) {}

  public Simulator(Setting setting, long studySeed) {
    this.setting = setting;
    this.studySeed = studySeed;
    covariances = List.of(CovarianceType.MODEL, setting.covariance());
    CriticalValues critical = new CriticalValues(1 - setting.level());
    intervals =
        List.of(
            new Intervals(setting.level(), QuantileType.NORMAL, critical),
            new Intervals(setting.level(), setting.quantile(), critical));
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
      return new Replicate(number, outcomes, failures, new double[0]);
    }
    Analysis analysis = null;
    for (String method : setting.methods()) {
      Events log = events.in(method);
      try {
        Fits fits;
        if (method.equals("anm")) {
          Analysis complete = analysisOf(data.complete(), log);
          fits = new Fits(complete.layout(), List.of(complete.fit(data.complete(), log)));
        } else {
          analysis = analysis != null ? analysis : analysisOf(data.observed(), log);
          fits = new Fits(analysis.layout(), fit(method, analysis, data.observed(), seed, log));
        }
        outcomes.addAll(outcomes(method, fits, seed, log));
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
    return new Replicate(number, outcomes, failures, missingShares(data.observed()));
  }

  private Analysis analysisOf(Cohort cohort, Events events) {
    for (String name : setting.model().formula().variables()) {
      Support.requireObserved(cohort.column(name), "");
    }
    return new Analysis(Layout.forAnalysis(setting.model(), cohort, events), cohort);
  }

  private List<Uncertainty> fit(
      String method, Analysis analysis, Cohort observed, Seed seed, Events events) {
    if (!method.equals("fregmice")) {
      return List.of(
          method.equals("cca")
              ? analysis.fitCompleteCases(events)
              : analysis.fitMeanImputed(events));
    }
    if (analysis.completeCases().length == observed.size()) {
      return List.of(analysis.fit(observed, events));
    }
    Imputer imputer = new Imputer(observed, setting.impute(), setting.model());
    return IntStream.rangeClosed(1, setting.m())
        .mapToObj(
            stream ->
                analysis.fit(
                    imputer.impute(seed, stream, false, events).complete(observed), events))
        .toList();
  }

  private List<Replicate.Outcome> outcomes(String method, Fits fits, Seed seed, Events events) {
    List<Replicate.Outcome> outcomes = new ArrayList<>();
    List<Coefficient> terms = Coefficient.of(fits.layout);
    for (int b = 0; b < Setting.BANDS.size(); b++) {
      CovarianceType covariance = covariances.get(b);
      Intervals interval = intervals.get(b);
      Pool pool =
          fits.each.stream()
              .map(fit -> Pool.of(fit.estimate(covariance, events)))
              .reduce(Pool::merge)
              .orElseThrow();
      for (int j = 0; j < terms.size(); j++) {
        Contrast contrast = terms.get(j).contrast();
        Pooled[] values = pool.evaluate(contrast);
        Band band =
            setting.simultaneous()
                ? Band.of(
                    pool,
                    contrast,
                    values,
                    interval,
                    BAND_DRAWS,
                    seed.child("bands").child(j).start())
                : new Band(new double[0], Double.NaN, Double.NaN);
        Replicate.Outcome outcome =
            new Replicate.Outcome(
                new Replicate.Key(method, Setting.BANDS.get(b), j),
                each(values, Pooled::estimate),
                each(values, Pooled::standardError),
                each(values, interval::halfWidth),
                band.halfWidths(),
                band.pValue());
        if (!Double.isFinite(
            Matrices.sum(outcome.estimates()) + Matrices.sum(outcome.halfWidths()))) {
          throw new ArithmeticException(
              "an estimate or interval of " + terms.get(j).name() + " is not finite");
        }
        outcomes.add(outcome);
      }
    }
    return outcomes;
  }

  private static double[] each(Pooled[] values, ToDoubleFunction<Pooled> property) {
    return Arrays.stream(values).mapToDouble(property).toArray();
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
