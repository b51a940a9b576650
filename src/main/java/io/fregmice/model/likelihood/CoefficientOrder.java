package io.fregmice.model.likelihood;

import io.fregmice.math.linear.Matrices;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The order of the coefficients of D ⊗ B: function by function of B, and within each, column by
 * column of D. In it a Gaussian fit's matrices are block diagonal.
 */
public record CoefficientOrder(int columns, int functions) implements Serializable {
  public int size() {
    return columns * functions;
  }

  public int index(int column, int function) {
    return function * columns + column;
  }

  public int column(int index) {
    return index % columns;
  }

  public int function(int index) {
    return index / columns;
  }

  /** Returns the places of these columns' coefficients, a column's functions together. */
  public int[] byColumn(int... chosen) {
    return IntStream.range(0, chosen.length * functions)
        .map(i -> index(chosen[i / functions], i % functions))
        .toArray();
  }

  /** Returns coefficients as a matrix, a row per column of D. */
  public double[][] matrix(double[] coefficients) {
    double[][] matrix = Matrices.zeros(columns, functions);
    for (int i = 0; i < coefficients.length; i++) {
      matrix[column(i)][function(i)] = coefficients[i];
    }
    return matrix;
  }
}
