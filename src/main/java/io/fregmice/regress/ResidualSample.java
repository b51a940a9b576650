package io.fregmice.regress;

import io.fregmice.design.Family;
import io.fregmice.design.Layout;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;

/**
 * Some rows' fitted means and Pearson residuals, with NaN where the response was not observed.
 *
 * @param eligible the number of rows from which they were taken
 */
public record ResidualSample(int eligible, double[][] fitted, double[][] residuals) {
  /** Takes the rows, with their responses as modelled, and coefficients in the layout's order. */
  static ResidualSample of(Layout layout, int eligible, Sample rows, double[] coefficients) {
    Family family = layout.family();
    double[][] means =
        rows.design().length == 0
            ? new double[0][]
            : KroneckerDesign.of(rows, layout.basis()).times(coefficients);
    double[][] residuals = new double[means.length][];
    for (int i = 0; i < means.length; i++) {
      double[] mean =
          Arrays.stream(
                  rows.offsets().length == 0 ? means[i] : Matrices.sum(means[i], rows.offsets()[i]))
              .map(family::mean)
              .toArray();
      double[] residual = Matrices.difference(rows.responses()[i], mean);
      Arrays.setAll(residual, t -> residual[t] / Math.sqrt(family.weight(mean[t])));
      means[i] = mean;
      residuals[i] = residual;
    }
    return new ResidualSample(eligible, means, residuals);
  }
}
