package io.fregmice.math.linear;

import java.util.Arrays;

/** The factor L of a symmetric matrix A = L L'. Only the upper triangle of A is read. */
public final class Cholesky {
  /** What is left of a dependent column is rounding, up to this share of the variances. */
  private static final double ROUNDING = 1e-4;

  /**
   * Row j is column j of L from the last entry up, so that every update starts at index 0. Zeros
   * may follow its pivot, to the length of the other rows in its tile.
   */
  private final double[][] reversed;

  private final int size;
  private int rank;
  private boolean semidefinite = true;

  private Cholesky(double[][] a, int[] chosen, double[] diagonal, double[] smallestPivot) {
    size = chosen.length;
    Shapes.square(a);
    Shapes.agree(size, diagonal.length);
    Shapes.agree(size, smallestPivot.length);
    reversed = new double[size][];
    if (Kernels.sendsCholesky(size)
        && BreezeFactors.cholesky(a, chosen, diagonal, smallestPivot, reversed)) {
      rank = size;
      return;
    }
    // In the opposite order the rows are a lower triangle, from which a Gram matrix is taken.
    double[][] flipped = new double[size][];
    for (int j = 0; j < size; j++) {
      reversed[j] = column(a[chosen[j]], chosen, j);
      reversed[j][size - 1 - j] += diagonal[j];
      flipped[size - 1 - j] = reversed[j];
    }
    Tiles tiles = TileChoice.forWork((long) size * size * size / 6);
    double[][] factors = size > Tiles.ROWS ? Matrices.zeros(Tiles.ROWS, size) : flipped;
    for (int end = size; end > 0; end -= Matrices.PANEL) {
      int start = Math.max(0, end - Matrices.PANEL);
      for (int i = end - 1, top = end; i >= start; i--) {
        if (top - i > Tiles.ROWS) {
          top = i + 1;
          eliminate(tiles, flipped, top, top, end, factors);
        }
        if (!finish(flipped, i, top, smallestPivot[size - 1 - i])) {
          discard(size - 1 - i, a, chosen);
        }
      }
      // A finished panel is applied to all that remains while it is in cache.
      for (int top = start; top > 0; top -= Tiles.ROWS) {
        eliminate(tiles, flipped, top, start, end, factors);
      }
    }
  }

  private static double[] column(double[] row, int[] chosen, int j) {
    int length = chosen.length - j;
    double[] column = new double[length + j % Tiles.ROWS];
    for (int c = 0; c < length; c++) {
      column[c] = row[chosen[chosen.length - 1 - c]];
    }
    return column;
  }

  /** Takes from the tile of rows that ends at {@code top} its parts along those in [from, to). */
  private static void eliminate(
      Tiles tiles, double[][] flipped, int top, int from, int to, double[][] factors) {
    int first = Math.max(0, top - Tiles.ROWS);
    int second = Math.min(first + 1, top - 1);
    int third = Math.min(first + 2, top - 1);
    double[] f0 = factors[0];
    double[] f1 = factors[1];
    double[] f2 = factors[2];
    double[] f3 = factors[3];
    for (int k = from; k < to; k++) {
      double[] row = flipped[k];
      f0[k] = -row[first];
      f1[k] = -row[second];
      f2[k] = -row[third];
      f3[k] = -row[top - 1];
    }
    tiles.addRows(flipped, first, top - first, factors, 0, flipped, from, to, top);
  }

  /**
   * Takes from row i its parts along the finished rows of its own tile, and scales it by its pivot.
   * Returns whether it has one.
   */
  private boolean finish(double[][] flipped, int i, int top, double smallestPivot) {
    double[] column = flipped[i];
    for (int k = i + 1; k < top; k++) {
      RowSums.add(column, -flipped[k][i], flipped[k], i + 1);
      column[k] = 0;
    }
    double pivot = column[i];
    if (!(pivot > smallestPivot && Double.isFinite(pivot))) {
      return false;
    }
    rank++;
    RowSums.scale(column, 1 / Math.sqrt(pivot), i + 1);
    return true;
  }

  private void discard(int j, double[][] a, int[] chosen) {
    for (int i = j; i < size; i++) {
      semidefinite &=
          Math.abs(reversed[j][size - 1 - i])
              <= ROUNDING * Math.sqrt(a[chosen[i]][chosen[i]]) * Math.sqrt(a[chosen[j]][chosen[j]]);
    }
    Arrays.fill(reversed[j], 0);
  }

  private void require(boolean holds, String property) {
    if (!holds) {
      throw new ArithmeticException("a matrix of size " + size + " is not positive " + property);
    }
  }

  /** Factors A + diag(d). Solving fails unless it {@link #isDefinite}. */
  public static Cholesky of(double[][] a, double[] diagonal) {
    return new Cholesky(a, Ordering.all(a.length), diagonal, new double[a.length]);
  }

  /** Factors the chosen rows and columns of A, in increasing order, without copying them first. */
  public static Cholesky ofSubmatrix(double[][] a, int[] chosen) {
    double[] zeros = new double[chosen.length];
    return new Cholesky(a, chosen, zeros, zeros);
  }

  /** Factors A. Solving fails unless it {@link #isDefinite}. */
  public static Cholesky of(double[][] a) {
    return of(a, new double[a.length]);
  }

  /** Factors a semidefinite A: a column of L is zero where its pivot is at most the given one. */
  public static Cholesky semidefinite(double[][] a, double[] smallestPivot) {
    Matrices.requireFinite(a);
    return new Cholesky(a, Ordering.all(a.length), new double[a.length], smallestPivot);
  }

  /** Factors a semidefinite A, treating pivots at rounding level as zero. */
  public static Cholesky semidefinite(double[][] a) {
    double[] smallest = Tabulate.values(a.length, j -> 1e-12 * Math.abs(a[j][j]));
    return semidefinite(a, smallest);
  }

  public boolean isDefinite() {
    return rank == size;
  }

  /** Whether L L' gives back A, though some of its columns may be zero. */
  public boolean isSemidefinite() {
    return semidefinite;
  }

  /** Whether column j of A is, to the tolerance, a combination of those before it. */
  public boolean isDependent(int j) {
    return pivot(j) == 0;
  }

  private double pivot(int j) {
    return reversed[j][size - 1 - j];
  }

  /** Returns log |A|. */
  public double logDeterminant() {
    require(isDefinite(), "definite");
    LogProduct product = new LogProduct();
    for (int j = 0; j < size; j++) {
      product.multiply(pivot(j));
    }
    return 2 * product.log();
  }

  /** Returns A⁻¹ b. */
  public double[] solve(double[] b) {
    return solveUpper(solveLower(b));
  }

  /** Returns L⁻¹ b. */
  public double[] solveLower(double[] b) {
    require(isDefinite(), "definite");
    Shapes.agree(size, b.length);
    double[] rest = new double[size];
    for (int i = 0; i < size; i++) {
      rest[i] = b[size - 1 - i];
    }
    double[] x = new double[size];
    for (int j = 0; j < size; j++) {
      x[j] = rest[size - 1 - j] / pivot(j);
      RowSums.add(rest, -x[j], reversed[j]);
    }
    return x;
  }

  /** Returns L'⁻¹ b. For a standard normal b it has covariance A⁻¹. */
  public double[] solveUpper(double[] b) {
    require(isDefinite(), "definite");
    Shapes.agree(size, b.length);
    double[] x = new double[size];
    double[] solved = new double[size];
    for (int j = size - 1; j >= 0; j--) {
      x[j] = (b[j] - RowSums.dot(reversed[j], solved)) / pivot(j);
      solved[size - 1 - j] = x[j];
    }
    return x;
  }

  /** Returns L'. A row of standard normals times it has covariance A. */
  public double[][] upper() {
    require(semidefinite, "semidefinite");
    double[][] upper = Matrices.zeros(size, size);
    for (int j = 0; j < size; j++) {
      for (int i = j; i < size; i++) {
        upper[j][i] = reversed[j][size - 1 - i];
      }
    }
    return upper;
  }

  /** Returns A⁻¹, from L' A⁻¹ = L⁻¹, a row at a time from the last. */
  public double[][] inverse() {
    require(isDefinite(), "definite");
    if (Kernels.sendsInverse(size)) {
      return BreezeFactors.inverse(reversed);
    }
    double[][] factor = Tabulate.rows(size, i -> reversed[size - 1 - i]);
    double[][] flipped = Matrices.zeros(size, size);
    Tiles tiles = TileChoice.forWork((long) size * size * size / 3);
    for (int first = 0; first < size; first += Tiles.ROWS) {
      int last = Math.min(first + Tiles.ROWS, size) - 1;
      for (int from = 0; from < first; from += Matrices.PANEL) {
        int to = Math.min(first, from + Matrices.PANEL);
        tiles.addRows(flipped, first, last - first + 1, factor, first, flipped, from, to, first);
      }
      for (int i = first; i <= last; i++) {
        tiles.addRow(flipped[i], factor[i], flipped, first, i, first);
        finishInverse(flipped, factor[i], first, i);
      }
    }
    double[][] inverse = new double[size][];
    for (int i = 0; i < size; i++) {
      inverse[i] = reverseInPlace(flipped[size - 1 - i]);
    }
    return inverse;
  }

  /** Finishes row i, whose entries before its tile hold their sums, and mirrors it. */
  private static void finishInverse(double[][] flipped, double[] column, int first, int i) {
    double[] row = flipped[i];
    double scale = 1 / column[i];
    double known = 0;
    for (int k = 0; k < i; k++) {
      // Within the tile, symmetry gives a column of A⁻¹ as a row, which is zero from i on.
      row[k] = -scale * (k < first ? row[k] : RowSums.dot(column, flipped[k]));
      flipped[k][i] = row[k];
      known += column[k] * row[k];
    }
    row[i] = (scale - known) * scale;
  }

  private static double[] reverseInPlace(double[] row) {
    for (int k = 0, last = row.length - 1; k < last - k; k++) {
      double swapped = row[k];
      row[k] = row[last - k];
      row[last - k] = swapped;
    }
    return row;
  }
}
