package io.fregmice.regress;

import io.fregmice.design.Family;
import io.fregmice.design.Layout;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;

/**
 * Some rows' fitted means and Pearson residuals, with NaN where the response was not observed.
 *
 * @param eligible the number of rows from which they were taken
 */
public record ResidualSample(int eligible, double[][] fitted, double[][] residuals) {
  /**
   * Takes the rows' design, their responses as modelled, and coefficients in the layout's order.
   */
  static ResidualSample of(
      Layout layout, int eligible, double[][] design, double[][] responses, double[] coefficients) {
    Family family = layout.family();
    double[][] means = new double[design.length][];
    double[][] residuals = new double[design.length][];
    double[][] functions =
        Matrices.multiply(layout.order().matrix(coefficients), layout.basis().functions());
    for (int i = 0; i < design.length; i++) {
      double[] mean =
          Arrays.stream(Matrices.combineRows(design[i], functions)).map(family::mean).toArray();
      double[] residual = Matrices.difference(responses[i], mean);
      Arrays.setAll(residual, t -> residual[t] / Math.sqrt(family.weight(mean[t])));
      means[i] = mean;
      residuals[i] = residual;
    }
    return new ResidualSample(eligible, means, residuals);
  }
}
