package io.fregmice.outcome;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.design.Layout;
import io.fregmice.design.Sample;
import io.fregmice.draw.Regressor;
import io.fregmice.draw.Turn;
import io.fregmice.margin.DiscreteMargin;
import io.fregmice.margin.Values;
import io.fregmice.regress.Fit;
import java.util.Arrays;

/** A binary or count scalar response in independent rows, by its exact probability. */
public record DiscreteOutcome(Regressor regressor) implements Outcome.Source {
  @Override
  public Outcome fit(Turn turn, Cohort trial) {
    Layout layout = regressor.designer().layout();
    Sample sample = regressor.sample(turn);
    Fit fit = regressor.fit(sample, turn.events());
    double[][] means =
        Arrays.stream(fit.predict(sample.design()))
            .map(eta -> new double[] {layout.family().mean(eta[0])})
            .toArray(double[][]::new);
    DiscreteMargin margin =
        DiscreteMargin.of(
            layout.response(), new Values(sample.responses(), means, sample.counts()));
    Column response = trial.column(layout.response().name());
    return new ScalarOutcome(
        regressor, fit, trial, (row, eta) -> margin.logProbability(0, eta, response.scalar(row)));
  }
}
