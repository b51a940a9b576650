package io.fregmice.linalg;

/** The factor L of a positive definite A = L L' whose entries lie near the diagonal. */
public final class BandCholesky {
  private final int size;
  private final int width;

  /** Row i has its entries from column i − width on, and then the inverse of its diagonal. */
  private final double[] rows;

  /** Gives A's entry in a row, and a column that is not after it. */
  public interface Entries {
    double at(int row, int column);
  }

  /** Factors a matrix that is zero more than {@code width} places from its diagonal. */
  public BandCholesky(int size, int width, Entries entries) {
    this.size = size;
    this.width = width;
    rows = new double[size * (width + 1)];
    for (int i = 0; i < size; i++) {
      int first = Math.max(0, i - width);
      int own = origin(i);
      for (int j = first; j <= i; j++) {
        int other = origin(j);
        double rest = entries.at(i, j);
        for (int k = first; k < j; k++) {
          rest -= rows[own + k] * rows[other + k];
        }
        if (j == i && !(rest > 0 && Double.isFinite(rest))) {
          throw new ArithmeticException(
              "a band matrix of size " + size + " is not positive definite");
        }
        rows[own + j] = j < i ? rest * rows[other + j] : 1 / Math.sqrt(rest);
      }
    }
  }

  /** Returns where a row's column 0 would stand. */
  private int origin(int row) {
    return (row + 1) * width;
  }

  /** Replaces b by L⁻¹ b, and returns it. */
  public double[] solveLowerInPlace(double[] b) {
    Shapes.agree(size, b.length);
    int start = 0;
    while (start < size && b[start] == 0) {
      start++;
    }
    for (int i = start; i < size; i++) {
      int own = origin(i);
      double rest = b[i];
      for (int k = Math.max(start, i - width); k < i; k++) {
        rest -= rows[own + k] * b[k];
      }
      b[i] = flushed(rest * rows[own + i]);
    }
    return b;
  }

  /** Replaces b by L'⁻¹ b, and returns it. For a standard normal b it has covariance A⁻¹. */
  public double[] solveUpperInPlace(double[] b) {
    Shapes.agree(size, b.length);
    for (int i = size - 1; i >= 0; i--) {
      double rest = b[i];
      for (int k = Math.min(size - 1, i + width); k > i; k--) {
        rest -= rows[origin(k) + i] * b[k];
      }
      b[i] = flushed(rest * rows[origin(i) + i]);
    }
    return b;
  }

  /** A solution may die away along the rows, and arithmetic on subnormal numbers is very slow. */
  private static double flushed(double value) {
    return Math.abs(value) < 1e-140 ? 0 : value;
  }
}
