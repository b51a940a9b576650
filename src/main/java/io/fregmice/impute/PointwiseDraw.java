package io.fregmice.impute;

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
record PointwiseDraw(Variable variable, Regressor regressor) implements ImputationModel {
  private static final int TRIES = 100;

  /**
   * The log link can extrapolate without limit; means stop at this multiple of the largest count.
   */
  private static final double REACH = 10;

  @Override
  public Predictive fit(Visit visit) {
    Sample sample = regressor.sample(visit);
    Fit fit = regressor.fit(sample, visit.events());
    double ceiling =
        REACH
            * (1
                + Arrays.stream(sample.responses())
                    .flatMapToDouble(Arrays::stream)
                    .max()
                    .orElse(0));
    return (recipients, random) -> {
      double[][] rows = regressor.predict(fit, visit, recipients.subjects());
      for (double[] row : rows) {
        Arrays.setAll(
            row,
            t ->
                variable.type() == VariableType.BINARY
                    ? variable.outcome(random.uniform() < Family.BINOMIAL.mean(row[t]))
                    : count(Math.exp(row[t]), ceiling, random, visit.events()));
      }
      return rows;
    };
  }

  private double count(double mean, double ceiling, Randomness random, Events events) {
    if (mean > ceiling) {
      events.notice(
          "mean-capped",
          "A predicted mean of "
              + variable.name()
              + " was held to ten times the largest count in the sample.");
    }
    Bounds bounds = variable.bounds();
    double value = 0;
    for (int tries = 0; tries < TRIES; tries++) {
      value = random.poisson(Math.min(mean, ceiling));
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
