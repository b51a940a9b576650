package io.fregmice.math.spline;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import java.io.Serializable;
import java.util.Arrays;

/** P-splines of a scalar, at any value: a {@link Basis} within a range, and straight beyond it. */
public record Spline(double from, double to, double[][] coefficients, double[] penalty)
    implements Serializable {
  /** Returns the splines without their constant, each of mean square 1 over the range. */
  public static Spline of(double from, double to, int size) {
    Grid grid = Grid.even(0, 1, 10 * size);
    Basis basis = Basis.of(grid, BasisType.PS, size);
    double[][] splines = Splines.ps(grid.points(), size).values();
    Cholesky gram = Cholesky.of(Matrices.gram(splines));
    double[][] byFunction =
        Arrays.stream(basis.functions())
            .skip(1)
            .map(
                function ->
                    Matrices.scaled(
                        Math.sqrt(grid.size()),
                        gram.solve(Matrices.combineRows(function, splines))))
            .toArray(double[][]::new);
    return new Spline(
        from,
        to,
        Matrices.transpose(byFunction),
        Arrays.copyOfRange(basis.penalty(), 1, basis.size()));
  }

  /** Returns the functions that bend, for a model that has the straight line already. */
  public Spline withoutLine() {
    return new Spline(
        from,
        to,
        Tabulate.rows(coefficients, row -> Arrays.copyOfRange(row, 1, row.length)),
        Arrays.copyOfRange(penalty, 1, penalty.length));
  }

  public double[] at(double value) {
    int spans = coefficients.length - 3;
    double knots =
        ((value - from) / (to - from) + Splines.WIDENING) / (1 + 2 * Splines.WIDENING) * spans;
    double inside = Math.max(0, Math.min(spans, knots));
    int first = (int) Math.min(inside, spans - 1);
    double[] row = new double[penalty.length];
    for (int k = first; k < first + 4; k++) {
      double offset = inside - (k - 1);
      // At a knot, a B-spline's slope is ∓1/2 one knot from its peak, and otherwise 0.
      double slope = Math.abs(offset) == 1 ? -offset / 2 : 0;
      Matrices.addScaled(row, Splines.bump(offset) + slope * (knots - inside), coefficients[k]);
    }
    return row;
  }
}
