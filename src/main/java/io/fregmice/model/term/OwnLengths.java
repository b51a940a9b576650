package io.fregmice.model.term;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.likelihood.Design;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The columns of a curve that ends early: ∫ x B over a row's own stretch, divided by that stretch's
 * length, less a constant. A constant coefficient function is then the slope on the curve's mean.
 *
 * @param basis B, a row for each grid point
 */
record OwnLengths(Variable curve, double[][] basis, double[] centre) implements TermBlock.Columns {
  /** Returns the trapezoid rule's weights on a row's own points, with a sum of 1. */
  private double[] weights(Cohort data, int row) {
    Grid grid = curve.grid();
    int last = data.blanks().length(curve.name(), row, grid.size()) - 1;
    return Tabulate.values(
        last + 1,
        t ->
            last == 0
                ? 1
                : (grid.at(Math.min(t + 1, last)) - grid.at(Math.max(t - 1, 0)))
                    / (2 * (grid.at(last) - grid.at(0))));
  }

  @Override
  public void fill(Cohort data, int[] rowIds, Design design, int first) {
    double[][] rows = data.column(curve.name()).rows();
    for (int i = 0; i < rowIds.length; i++) {
      double[] weights = weights(data, rowIds[i]);
      double[] columns = Matrices.scaled(-1, centre);
      for (int t = 0; t < weights.length; t++) {
        Matrices.addScaled(columns, weights[t] * rows[rowIds[i]][t], basis[t]);
      }
      System.arraycopy(columns, 0, design.matrix()[i], first, columns.length);
    }
  }

  @Override
  public IntFunction<double[][]> slopes(String variable, Cohort data, double[][] weights) {
    double[][] functions = Matrices.transpose(Matrices.multiply(basis, weights));
    return row -> {
      double[] own = Arrays.copyOf(weights(data, row), basis.length);
      return Tabulate.rows(functions, function -> Matrices.product(function, own));
    };
  }

  @Override
  public TermBlock.Columns fork() {
    return this;
  }
}
