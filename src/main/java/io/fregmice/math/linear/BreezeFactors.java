package io.fregmice.math.linear;

import dev.ludovic.netlib.lapack.LAPACK;
import java.util.Arrays;
import org.netlib.util.intW;

/**
 * Factorizations by Breeze's LAPACK, called directly: Breeze's own functions refuse a matrix of
 * which only a triangle is filled, and have neither the inverse from a factor nor the fast
 * eigensolver. A factor is in the form that {@link Cholesky} keeps.
 */
final class BreezeFactors {
  private BreezeFactors() {}

  /**
   * Fills in the factor of the chosen rows and columns of A, plus a diagonal. Returns false if a
   * pivot is too small, since only our own kernel can go on past it.
   */
  static boolean cholesky(
      double[][] a, int[] chosen, double[] diagonal, double[] smallestPivot, double[][] reversed) {
    int size = chosen.length;
    double[] flat = new double[size * size];
    for (int j = 0; j < size; j++) {
      double[] row = a[chosen[j]];
      for (int i = j; i < size; i++) {
        flat[j * size + i] = row[chosen[i]];
      }
      flat[j * size + j] += diagonal[j];
    }
    intW status = new intW(0);
    LAPACK.getInstance().dpotrf("L", size, flat, size, status);
    for (int j = 0; j < size; j++) {
      double pivot = flat[j * size + j] * flat[j * size + j];
      if (status.val != 0 || !(pivot > smallestPivot[j] && Double.isFinite(pivot))) {
        return false;
      }
      double[] column = new double[size - j];
      for (int i = 0, last = (j + 1) * size - 1; i < column.length; i++) {
        column[i] = flat[last - i];
      }
      reversed[j] = column;
    }
    return true;
  }

  /** Returns A⁻¹ from the factor of a definite A. */
  static double[][] inverse(double[][] reversed) {
    int size = reversed.length;
    double[] flat = new double[size * size];
    for (int j = 0; j < size; j++) {
      double[] column = reversed[j];
      for (int i = 0, last = (j + 1) * size - 1; i < size - j; i++) {
        flat[last - i] = column[i];
      }
    }
    intW status = new intW(0);
    LAPACK.getInstance().dpotri("L", size, flat, size, status);
    require(status, "an inverse", size);
    double[][] inverse = rows(flat, size);
    for (int j = 0; j < size; j++) {
      for (int i = 0; i < j; i++) {
        inverse[j][i] = inverse[i][j];
      }
    }
    return inverse;
  }

  /** Fills in the eigenvalues of a symmetric matrix, and returns their vectors, one a row. */
  static double[][] eigenvectors(double[][] symmetric, double[] values) {
    int size = values.length;
    double[] flat = Matrices.flatten(symmetric);
    // The least that dsyevd takes, and room for its blocked reduction.
    double[] work = new double[1 + 70 * size + 2 * size * size];
    int[] places = new int[3 + 5 * size];
    intW status = new intW(0);
    LAPACK
        .getInstance()
        .dsyevd(
            "V", "L", size, flat, size, values, work, work.length, places, places.length, status);
    require(status, "an eigendecomposition", size);
    return rows(flat, size);
  }

  private static double[][] rows(double[] flat, int size) {
    return Tabulate.rows(size, j -> Arrays.copyOfRange(flat, j * size, (j + 1) * size));
  }

  private static void require(intW status, String what, int size) {
    if (status.val != 0) {
      throw new ArithmeticException(what + " of size " + size + " failed in LAPACK");
    }
  }
}
