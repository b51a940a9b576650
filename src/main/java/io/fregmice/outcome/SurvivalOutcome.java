package io.fregmice.outcome;

import static java.util.Objects.requireNonNull;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.design.Layout;
import io.fregmice.design.Sample;
import io.fregmice.draw.Regressor;
import io.fregmice.draw.Turn;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;
import io.fregmice.regress.Fit;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A survival time, whose log density is status × η − Λ(time) e^η, with Breslow's baseline Λ. */
public record SurvivalOutcome(Regressor regressor) implements Outcome.Source {
  @Override
  public Outcome fit(Turn turn, Cohort trial) {
    Sample sample = regressor.sample(turn);
    Fit fit = regressor.fit(sample, turn.events());
    double[] eta =
        Matrices.column(regressor.predict(fit, turn.current(), turn.resample().subjects()), 0);
    double top = Arrays.stream(eta).max().orElse(0);
    double[] times = Matrices.column(sample.responses(), 0);
    NavigableMap<Double, Double> hazards = new TreeMap<>();
    int[] latestFirst = Ordering.descending(times);
    double atRisk = 0;
    double events = 0;
    for (int j = 0; j < latestFirst.length; j++) {
      int i = latestFirst[j];
      atRisk += sample.counts()[i] * Math.exp(eta[i] - top);
      events += sample.counts()[i] * sample.responses()[i][1];
      if (j == latestFirst.length - 1 || times[latestFirst[j + 1]] != times[i]) {
        hazards.put(times[i], events / (atRisk + Double.MIN_NORMAL));
        events = 0;
      }
    }
    double[] cumulative = {0};
    hazards.replaceAll((time, step) -> cumulative[0] += step);
    hazards.put(Double.NEGATIVE_INFINITY, 0.0);
    Layout layout = regressor.designer().layout();
    Column response = trial.column(layout.response().name());
    double[] status = regressor.designer().events();
    return new ScalarOutcome(
        regressor,
        fit,
        trial,
        (row, own) ->
            status[row] * own
                - requireNonNull(hazards.floorEntry(response.scalar(row))).getValue()
                    * Math.exp(own - top));
  }
}
