package io.fregmice.model.likelihood;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * D, the design of some rows of data.
 *
 * @param alongGrid for each column that differs between the response's points, every row's values
 *     there. The matrix holds its values at one typical point
 * @param equations for each column, which of a row's linear predictors it is part of; empty where
 *     rows have only one
 * @param lengths where responses end early, how many points each row's has; else empty. Past those,
 *     every column is 0
 */
public record Design(
    double[][] matrix, Map<Integer, double[][]> alongGrid, int[] equations, int[] lengths) {
  public Design(double[][] matrix, Map<Integer, double[][]> alongGrid) {
    this(matrix, alongGrid, new int[0], new int[0]);
  }

  public Design in(int[] others) {
    return new Design(matrix, alongGrid, others, lengths);
  }

  /** Returns the design of responses that have only so many of their points. */
  public Design cut(int[] own, int points) {
    Map<Integer, double[][]> along = new TreeMap<>();
    for (int a = 0; a < width(); a++) {
      double[][] given = alongGrid.get(a);
      double[][] rows = new double[matrix.length][];
      for (int i = 0; i < rows.length; i++) {
        rows[i] = given == null ? Matrices.filled(points, matrix[i][a]) : given[i].clone();
        Arrays.fill(rows[i], own[i], points, 0);
      }
      along.put(a, rows);
    }
    return new Design(matrix, along, equations, own);
  }

  /** Returns how many of so many points a row's response has. */
  public int length(int row, int points) {
    return lengths.length == 0 ? points : lengths[row];
  }

  public int equationOf(int column) {
    return equations.length == 0 ? 0 : equations[column];
  }

  /** Returns each row's linear predictors, where the response is a scalar. */
  public double[][] linearPredictors(double[] coefficients) {
    if (equations.length == 0) {
      return Tabulate.rows(matrix, row -> new double[] {Matrices.dot(row, coefficients)});
    }
    double[][] eta = new double[matrix.length][Arrays.stream(equations).max().orElse(0) + 1];
    for (int i = 0; i < eta.length; i++) {
      for (int a = 0; a < coefficients.length; a++) {
        eta[i][equations[a]] += matrix[i][a] * coefficients[a];
      }
    }
    return eta;
  }

  public static Design blank(int rows, int width) {
    return new Design(Matrices.zeros(rows, width), new TreeMap<>());
  }

  public int width() {
    return matrix[0].length;
  }

  /** Returns the matrix at one of the response's points. */
  public double[][] at(int t) {
    if (alongGrid.isEmpty()) {
      return matrix;
    }
    double[][] there = Matrices.copy(matrix);
    alongGrid.forEach(
        (a, rows) -> IntStream.range(0, rows.length).forEach(i -> there[i][a] = rows[i][t]));
    return there;
  }

  /** Returns level + Σ d(t) β(t) for each row, given a coefficient function β for each column. */
  public double[][] times(double[][] functions, double level) {
    double[][] eta = new double[matrix.length][];
    double[] levels = Matrices.filled(functions[0].length, level);
    for (int i = 0; i < eta.length; i++) {
      eta[i] = levels.clone();
    }
    Matrices.addProduct(eta, matrix, functions);
    alongGrid.forEach(
        (a, rows) -> {
          for (int i = 0; i < rows.length; i++) {
            for (int t = 0; t < rows[i].length; t++) {
              eta[i][t] += (rows[i][t] - matrix[i][a]) * functions[a][t];
            }
          }
        });
    return eta;
  }

  /** Returns the design whose columns are these of its own; −1 gives zeros. */
  public Design columns(int[] chosen) {
    Design picked = blank(matrix.length, chosen.length);
    for (int a = 0; a < chosen.length; a++) {
      for (int i = 0; chosen[a] >= 0 && i < matrix.length; i++) {
        picked.matrix[i][a] = matrix[i][chosen[a]];
      }
      double[][] along = alongGrid.get(chosen[a]);
      if (along != null) {
        picked.alongGrid.put(a, along);
      }
    }
    return new Design(
        picked.matrix,
        picked.alongGrid,
        equations.length == 0
            ? equations
            : Arrays.stream(chosen).map(a -> equations[Math.max(a, 0)]).toArray(),
        lengths);
  }

  /** Returns a copy of some rows. */
  public Design select(int[] rows) {
    Map<Integer, double[][]> along = new TreeMap<>(alongGrid);
    along.replaceAll((a, all) -> Matrices.rows(all, rows));
    return new Design(
        Matrices.copy(Matrices.rows(matrix, rows)),
        along,
        equations,
        lengths.length == 0 ? lengths : Ordering.pick(lengths, rows));
  }
}
