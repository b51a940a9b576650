package io.fregmice.impute;

import io.fregmice.data.Bounds;
import io.fregmice.data.Randomness;
import io.fregmice.regress.Fit;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;

/** A continuous scalar: mean + N(0, σ̂²), truncated to its bounds. */
record NormalDraw(Bounds bounds, Regressor regressor) implements ImputationModel {
  private static final int TRIES = 20;

  /** Past this many SDs, a normal tail is exponential to within 0.1%. */
  private static final double FAR_TAIL = 30;

  @Override
  public Predictive fit(Visit visit) {
    Fit fit = regressor.fit(regressor.sample(visit), visit.events());
    double sd = Math.sqrt(fit.scale());
    return (recipients, random) -> {
      double[][] rows = regressor.predict(fit, visit, recipients.subjects());
      for (double[] row : rows) {
        row[0] = truncated(row[0], sd, bounds, random);
      }
      return rows;
    };
  }

  static double truncated(double mean, double sd, Bounds bounds, Randomness random) {
    for (int tries = 0; tries < TRIES; tries++) {
      double value = mean + sd * random.normal();
      if (bounds.contains(value)) {
        return value;
      }
    }
    double nearest = bounds.clamp(mean);
    if (Math.abs(nearest - mean) >= FAR_TAIL * sd) {
      return sd == 0
          ? nearest
          : bounds.clamp(nearest - sd * sd / (nearest - mean) * Math.log1p(-random.uniform()));
    }
    return bounds.clamp(
        TruncatedNormalDistribution.of(mean, sd, bounds.min(), bounds.max())
            .inverseCumulativeProbability(random.openUniform()));
  }
}
