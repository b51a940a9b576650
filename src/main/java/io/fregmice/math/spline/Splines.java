package io.fregmice.math.spline;

import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import java.util.Arrays;

/**
 * Splines as their authors define them, before rotation.
 *
 * @param values a row per grid point, a column per function
 * @param penalty S of the roughness b'Sb, whose null space is the straight lines, or on a circle
 *     the constants
 */
record Splines(double[][] values, double[][] penalty) {
  static final double WIDENING = 0.001;

  /** Eilers and Marx's P-splines on points in [0, 1]. */
  static Splines ps(double[] points, int size) {
    return ps(points, size, Matrices.filled(points.length, 1));
  }

  /** The same, with each second difference weighted as the points around it are. */
  static Splines ps(double[] points, int size, double[] weights) {
    double spacing = (1 + 2 * WIDENING) / (size - 3);
    double[][] values = new double[points.length][size];
    for (int g = 0; g < points.length; g++) {
      for (int k = 0; k < size; k++) {
        values[g][k] = bump((points[g] + WIDENING) / spacing - (k - 1));
      }
    }
    double[][] differences = new double[size - 2][size];
    for (int k = 0; k < size - 2; k++) {
      differences[k][k] = 1;
      differences[k][k + 1] = -2;
      differences[k][k + 2] = 1;
    }
    return penalised(values, differences, weights);
  }

  /**
   * Wood (2003) on points in [0, 1]. With U D U' the leading part of E = |t − t'|³/12 and Z
   * spanning the null space of [1 t]'U, the functions are U D Z, 1 and t, and the penalty Z'DZ.
   */
  static Splines tp(double[] points, int size) {
    int count = points.length;
    double[][] kernel = new double[count][count];
    for (int g = 0; g < count; g++) {
      for (int h = 0; h < count; h++) {
        kernel[g][h] = cube(Math.abs(points[g] - points[h])) / 12;
      }
    }
    Eigen eigen = Eigen.of(kernel);
    int[] leading =
        Arrays.copyOf(
            Ordering.descending(Arrays.stream(eigen.values()).map(Math::abs).toArray()), size);
    double[][] vectors = Matrices.rows(eigen.vectors(), leading);
    double[] eigenvalues = Matrices.entries(eigen.values(), leading);
    double[][] constraints =
        Matrices.multiply(
            new double[][] {Matrices.filled(count, 1), points}, Matrices.transpose(vectors));
    double[][] free =
        Matrices.transpose(
            Arrays.copyOfRange(Eigen.of(Matrices.gram(constraints)).vectors(), 2, size));
    double[][] roughness = Matrices.gram(free, eigenvalues);
    Arrays.setAll(vectors, k -> Matrices.scaled(eigenvalues[k], vectors[k]));
    double[][] curved = Matrices.crossProduct(vectors, free);

    double[][] values = new double[count][];
    for (int g = 0; g < count; g++) {
      values[g] = Arrays.copyOf(curved[g], size);
      values[g][size - 2] = 1;
      values[g][size - 1] = points[g];
    }
    double[][] penalty = new double[size][size];
    for (int k = 0; k < size - 2; k++) {
      penalty[k] = Arrays.copyOf(roughness[k], size);
    }
    return new Splines(values, penalty);
  }

  /** The same around a circle, on points in [0, 1], with the first knot at 0. */
  static Splines cyclic(double[] points, int size, double[] weights) {
    double[][] values = new double[points.length][size];
    double[][] differences = new double[size][size];
    for (int k = 0; k < size; k++) {
      for (int g = 0; g < points.length; g++) {
        values[g][k] = bump(Math.IEEEremainder(points[g] * size - k, size));
      }
      differences[k][k] = 1;
      differences[k][(k + 1) % size] = -2;
      differences[k][(k + 2) % size] = 1;
    }
    return penalised(values, differences, weights);
  }

  /**
   * Row k of the differences is centred on spline k + 1. One with no point under it has weight 1.
   */
  private static Splines penalised(double[][] values, double[][] differences, double[] weights) {
    double[] weighted = Matrices.combineRows(weights, values);
    double[] plain = Matrices.combineRows(Matrices.filled(weights.length, 1), values);
    double[] means = Tabulate.values(plain.length, k -> plain[k] > 0 ? weighted[k] / plain[k] : 1);
    return new Splines(
        values,
        Matrices.gram(
            differences, Tabulate.values(differences.length, k -> means[(k + 1) % means.length])));
  }

  /** The cubic B-spline, so many knots from its peak. */
  static double bump(double knots) {
    double distance = Math.abs(knots);
    return (cube(Math.max(2 - distance, 0)) - 4 * cube(Math.max(1 - distance, 0))) / 6;
  }

  private static double cube(double x) {
    return x * x * x;
  }
}
