package io.fregmice.draw;


import io.fregmice.data.Bounds;
import io.fregmice.data.Events;
import io.fregmice.data.Randomness;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.design.Family;
import io.fregmice.design.Sample;
import io.fregmice.regress.Fit;
import java.util.Arrays;

/** A binary or count scalar or curve: at each point, from the fitted Bernoulli or Poisson. */
public record PointwiseDraw(Variable variable, Regressor regressor) implements ImputationModel {
  private static final int TRIES = 100;

  @Override
  public Predictive fit(Turn turn) {
    Sample sample = regressor.sample(turn);
    Fit fit = regressor.fit(sample, turn.events());
    MeanCap cap = MeanCap.of(variable, sample);
    return (recipients, random) -> {
      double[][] rows = regressor.predict(fit, turn.current(), recipients.subjects());
      for (double[] row : rows) {
        Arrays.setAll(
            row,
            t ->
                variable.type() == VariableType.BINARY
                    ? variable.outcome(random.uniform() < Family.BINOMIAL.mean(row[t]))
                    : count(cap.apply(Math.exp(row[t]), turn.events()), random, turn.events()));
      }
      return rows;
    };
  }

  private double count(double mean, Randomness random, Events events) {
    Bounds bounds = variable.bounds();
    double value = 0;
    for (int tries = 0; tries < TRIES; tries++) {
      value = random.poisson(mean);
      if (bounds.contains(value)) {
        return value;
      }
    }
    events.notice(
        "clamped",
        "A draw of "
            + variable.name()
            + " kept falling outside min and max, and was set to the nearest count within"
            + " them.");
    return value < bounds.min() ? Math.ceil(bounds.min()) : Math.floor(bounds.max());
  }
}
