package io.fregmice.model.fit;

import io.fregmice.math.linear.Matrices;
import io.fregmice.model.likelihood.Design;
import java.util.Arrays;

/**
 * What a fit has learnt, apart from the rows that it learnt from. It predicts for any design.
 *
 * @param functions each design column's coefficient at each grid point
 * @param level what η has besides
 * @param scale φ, the residual variance of a Gaussian response
 * @param edf the degrees of freedom spent among rows: p, where no column is penalised
 * @param penalties each design column's along its own block; infinite if it was dropped
 */
public record Parameters(
    double[][] functions, double level, double scale, double edf, double[] penalties) {
  /** Returns η at each grid point, or for a scalar in each equation. */
  public double[][] predict(Design design) {
    if (functions[0].length > 1) {
      return design.times(functions, level);
    }
    double[][] eta = design.linearPredictors(Matrices.column(functions, 0));
    Arrays.stream(eta).forEach(row -> row[0] += level);
    return eta;
  }
}
