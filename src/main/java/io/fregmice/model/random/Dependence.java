package io.fregmice.model.random;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import java.util.List;

/**
 * How rows go together under a mixed model: at point t their covariance is σ²(t) V(t).
 *
 * @param thetas the θ of V at each point
 */
public record Dependence(RandomDesign design, double[][] thetas) {
  /**
   * Returns the expected effects given residuals: a row for each effect, and a column for each
   * point.
   */
  public double[][] effects(double[][] residuals) {
    return effectsOfTotals(design.totals(residuals));
  }

  /** The same from Z'e, which has a row for each point. */
  public double[][] effectsOfTotals(double[][] totals) {
    return Matrices.transpose(
        Tabulate.rows(
            thetas.length,
            t -> {
              EffectEquations equations = design.at(thetas[t]);
              return equations.effects(equations.whitened(totals[t]));
            }));
  }

  /** Turns residuals e into V⁻¹e, which is what their expected effects leave. */
  public double[][] conditionalInPlace(double[][] residuals) {
    return design.subtractInPlace(residuals, effects(residuals));
  }

  /** Returns the θ of the covariances' mean along the curve. */
  public double[] typicalTheta() {
    return mean(design, thetas, Matrices.filled(thetas.length, 1.0 / thetas.length));
  }

  /** Returns the θ of a weighted sum of the covariances that some θ stand for. */
  public static double[] mean(RandomDesign design, double[][] thetas, double[] weights) {
    List<double[][]> sums = design.covariances(new double[thetas[0].length]);
    for (int k = 0; k < thetas.length; k++) {
      List<double[][]> own = design.covariances(thetas[k]);
      for (int j = 0; j < sums.size(); j++) {
        Matrices.addScaled(sums.get(j), weights[k], own.get(j));
      }
    }
    return design.theta(sums);
  }
}
