package io.fregmice.impute;

import io.fregmice.data.Bounds;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.regress.Family;
import java.util.Arrays;

/** A binary or count scalar or curve: at each point, from the fitted Bernoulli or Poisson. */
record PointwiseDraw(Variable variable) implements Draw {
  private static final int TRIES = 100;

  /**
   * The log link can extrapolate without limit; means stop at this multiple of the largest count.
   */
  private static final double REACH = 10;

  @Override
  public double[][] draw(Visit visit) {
    double[][] rows = visit.fit().predict(visit.recipients());
    Bounds bounds = variable.bounds();
    if (variable.type() == VariableType.BINARY) {
      for (double[] row : rows) {
        Arrays.setAll(
            row,
            t ->
                visit.random().uniform() < Family.BINOMIAL.mean(row[t])
                    ? bounds.max()
                    : bounds.min());
      }
      return rows;
    }
    double ceiling =
        REACH
            * (1
                + Arrays.stream(visit.sample().responses())
                    .flatMapToDouble(Arrays::stream)
                    .max()
                    .orElse(0));
    for (double[] row : rows) {
      Arrays.setAll(row, t -> count(Math.exp(row[t]), ceiling, visit));
    }
    return rows;
  }

  private double count(double mean, double ceiling, Visit visit) {
    if (mean > ceiling) {
      visit
          .events()
          .notice(
              "mean-capped",
              "A predicted mean of "
                  + variable.name()
                  + " was held to ten times the largest count in the sample.");
    }
    Bounds bounds = variable.bounds();
    double value = 0;
    for (int tries = 0; tries < TRIES; tries++) {
      value = visit.random().poisson(Math.min(mean, ceiling));
      if (bounds.contains(value)) {
        return value;
      }
    }
    visit
        .events()
        .notice(
            "clamped",
            "A draw of "
                + variable.name()
                + " kept falling outside min and max, and was set to the nearest count within"
                + " them.");
    return value < bounds.min() ? Math.ceil(bounds.min()) : Math.floor(bounds.max());
  }
}
