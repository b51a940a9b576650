package io.fregmice.impute.compatible;

import io.fregmice.math.linear.Matrices;
import java.util.function.IntFunction;

/** A regression in coordinates whose noise is standard: each row's residuals W(y − B'd)/s. */
final class Whitened {
  private final double[][] transposedAxes;
  private final double[][] coefficients;
  private final double[][] responses;
  private final double[][] turned;
  private final double[][] residuals;
  private final double[] sds;

  /** Takes W, a row per coordinate, then B and every row's y. */
  Whitened(double[][] axes, double[][] coefficients, double[][] responses) {
    transposedAxes = Matrices.transpose(axes);
    this.coefficients = Matrices.multiply(coefficients, transposedAxes);
    this.responses = responses;
    turned = new double[responses.length][];
    residuals = new double[responses.length][];
    sds = new double[responses.length];
  }

  void update(int row, double[] design, double sd) {
    sds[row] = sd;
    if (turned[row] == null) {
      turned[row] = Matrices.combineRows(responses[row], transposedAxes);
    }
    residuals[row] = Matrices.difference(turned[row], Matrices.combineRows(design, coefficients));
    if (sd != 1) {
      residuals[row] = Matrices.scaled(1 / sd, residuals[row]);
    }
  }

  /** Takes from some updated rows a part that is known, in the responses' own coordinates. */
  void subtract(int[] rows, double[][] parts) {
    Matrices.addProduct(Matrices.rows(residuals, rows), Matrices.scaled(-1, parts), transposedAxes);
  }

  double[] residuals(int row) {
    return residuals[row];
  }

  /** Returns the log determinant that a row's own SD adds to its density. */
  double logScale(int row) {
    return sds[row] == 1 ? 0 : residuals[row].length * Math.log(sds[row]);
  }

  IntFunction<double[][]> slopes(TrialDesign trial, String predictor) {
    IntFunction<double[][]> usual = trial.designer().slopes(predictor, trial.data(), coefficients);
    return row ->
        sds[row] == 1 ? usual.apply(row) : Matrices.scaled(1 / sds[row], usual.apply(row));
  }
}
