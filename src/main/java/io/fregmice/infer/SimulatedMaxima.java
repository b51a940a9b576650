package io.fregmice.infer;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.term.Contrast;
import java.util.Arrays;
import java.util.function.BiConsumer;

/**
 * Simulates the maximum over t of a norm of M(t) f(t), where f(t) holds the coefficient functions
 * of a contrast's columns, and their coefficients are normal with mean 0. Draws run along the rows
 * of every matrix, so each step is one product for a batch of them.
 */
final class SimulatedMaxima {
  private static final int BATCH = 128;

  /** Below this share of its variance, a pivot would magnify rounding. */
  private static final double SMALLEST_PIVOT = 1e-6;

  /** Past so many coefficients, a symmetric root takes too long. */
  private static final int LARGEST_ROOT = 600;

  private final double[][] root;
  private final double[][] functions;
  private final double[][][] maps;

  /** Takes the covariance of all coefficients, and M at each of the contrast's points. */
  SimulatedMaxima(double[][] covariance, Contrast contrast, double[][][] maps) {
    root = Matrices.transpose(factor(Matrices.submatrix(covariance, contrast.coefficients())));
    functions = contrast.functions();
    this.maps = maps;
  }

  /** Returns draws of the largest absolute entry. */
  double[] ofEntries(int draws, Randomness random) {
    return draw(
        draws,
        random,
        (values, largest) -> {
          for (double[] row : values) {
            raise(largest, row);
          }
        });
  }

  /** Returns draws of the largest sum of squares. */
  double[] ofSquares(int draws, Randomness random) {
    return draw(
        draws,
        random,
        (values, largest) -> {
          double[] squares = new double[largest.length];
          for (double[] row : values) {
            Matrices.addProduct(squares, row, row);
          }
          raise(largest, squares);
        });
  }

  private static void raise(double[] largest, double[] values) {
    for (int d = 0; d < largest.length; d++) {
      largest[d] = Math.max(largest[d], Math.abs(values[d]));
    }
  }

  private double[] draw(int draws, Randomness random, BiConsumer<double[][], double[]> norm) {
    int splines = functions[0].length;
    double[][] normals = Matrices.zeros(root.length, BATCH);
    double[][] coefficients = Matrices.zeros(root.length, BATCH);
    double[][][] byColumn = new double[root.length / splines][][];
    Arrays.setAll(byColumn, a -> Matrices.zeros(functions.length, BATCH));
    double[][] there = new double[byColumn.length][];
    double[][] values = Matrices.zeros(maps[0].length, BATCH);
    double[] maxima = new double[draws];
    for (int from = 0; from < draws; from += BATCH) {
      int count = Math.min(BATCH, draws - from);
      for (int d = 0; d < count; d++) {
        for (double[] row : normals) {
          row[d] = random.normal();
        }
      }
      Matrices.setProduct(coefficients, root, normals);
      for (int a = 0; a < byColumn.length; a++) {
        Matrices.setProduct(
            byColumn[a],
            functions,
            Arrays.copyOfRange(coefficients, a * splines, (a + 1) * splines));
      }
      double[] largest = new double[BATCH];
      for (int t = 0; t < functions.length; t++) {
        for (int a = 0; a < there.length; a++) {
          there[a] = byColumn[a][t];
        }
        norm.accept(Matrices.setProduct(values, maps[t], there), largest);
      }
      System.arraycopy(largest, 0, maxima, from, count);
    }
    return maxima;
  }

  /**
   * Returns F with F'F = V: its Cholesky factor, or near singularity one through the symmetric root
   * of the correlation. Unlike eigenvectors or a pivoted factor both are continuous in V, so a
   * change of units cannot change the draws.
   */
  private static double[][] factor(double[][] covariance) {
    int size = covariance.length;
    Cholesky triangular =
        Cholesky.semidefinite(
            covariance, Tabulate.values(size, j -> SMALLEST_PIVOT * Math.abs(covariance[j][j])));
    if (triangular.isDefinite()) {
      return triangular.upper();
    } else if (size > LARGEST_ROOT) {
      return Cholesky.semidefinite(covariance).upper();
    }
    double[] sds = Tabulate.values(size, i -> Math.sqrt(Math.max(covariance[i][i], 0)));
    double[][] correlation = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        correlation[i][j] = sds[i] > 0 && sds[j] > 0 ? covariance[i][j] / sds[i] / sds[j] : 0;
      }
    }
    Eigen eigen = Eigen.of(correlation);
    double[][] root = Matrices.crossProduct(eigen.vectors(), eigen.loadings(size));
    for (double[] row : root) {
      Arrays.setAll(row, j -> row[j] * sds[j]);
    }
    return root;
  }
}
