package io.fregmice.math.linear;

import java.util.Arrays;
import java.util.List;

/**
 * Dense products. Each is a sum of scaled rows, by {@link Tiles}, so it has the same bits on every
 * processor and in every thread. Only a thread that has asked for other {@link Kernels} sends its
 * large ones elsewhere.
 */
public final class Matrices {
  /** Rows of the right-hand factor taken at a time, so that they stay in cache. */
  static final int PANEL = 64;

  private Matrices() {}

  /** Returns a matrix of zeros. Java makes its rows several times as fast one by one. */
  public static double[][] zeros(int rows, int columns) {
    double[][] zeros = new double[rows][];
    for (int i = 0; i < rows; i++) {
      zeros[i] = new double[columns];
    }
    return zeros;
  }

  /** Returns A B. */
  public static double[][] multiply(double[][] a, double[][] b) {
    double[][] product = zeros(a.length, b.length == 0 ? 0 : b[0].length);
    addProduct(product, a, b);
    return product;
  }

  /** Overwrites a matrix with A B, and returns it. */
  public static double[][] setProduct(double[][] product, double[][] a, double[][] b) {
    for (double[] row : product) {
      Arrays.fill(row, 0);
    }
    addProduct(product, a, b);
    return product;
  }

  /** Adds A B to a matrix, in place. */
  public static void addProduct(double[][] sum, double[][] a, double[][] b) {
    Shapes.require(a, sum.length, b.length);
    if (b.length == 0) {
      return;
    }
    Shapes.require(sum, a.length, Shapes.width(b));
    if (Kernels.sendsProduct(a.length, b.length, b[0].length)) {
      BreezeProducts.addProduct(sum, a, b);
      return;
    }
    Tiles tiles = TileChoice.forWork((long) a.length * b.length * b[0].length);
    for (int from = 0; from < b.length; from += PANEL) {
      int to = Math.min(b.length, from + PANEL);
      // Zeros at the ends of rows add nothing, which saves up to half of a triangular product.
      int width = RowSums.endOfNonzeros(b, from, to, 0, b[0].length);
      for (int first = 0; first < a.length; first += Tiles.ROWS) {
        int rows = Math.min(Tiles.ROWS, a.length - first);
        int end = RowSums.endOfNonzeros(a, first, first + rows, from, to);
        if (end > from && rows == 1) {
          tiles.addRow(sum[first], a[first], b, from, end, width);
        } else if (end > from) {
          tiles.addRows(sum, first, rows, a, first, b, from, end, width);
        }
      }
    }
  }

  /** Adds x and y, multiplied entry by entry, to a vector in place. */
  public static void addProduct(double[] sum, double[] x, double[] y) {
    Shapes.agree(sum.length, x.length);
    Shapes.agree(sum.length, y.length);
    for (int j = 0; j < sum.length; j++) {
      sum[j] += x[j] * y[j];
    }
  }

  /** Returns A'B. */
  public static double[][] crossProduct(double[][] a, double[][] b) {
    return multiply(transpose(a), b);
  }

  /** Returns A' diag(w) B. */
  public static double[][] crossProduct(double[][] a, double[] weights, double[][] b) {
    Shapes.agree(a.length, weights.length);
    Shapes.agree(a.length, b.length);
    int rows = Shapes.width(a);
    int columns = Shapes.width(b);
    if (rows > columns) {
      return transpose(crossProduct(b, weights, a));
    }
    if (Kernels.sendsProduct(rows, a.length, columns)) {
      return multiply(Tabulate.rows(transpose(a), row -> product(row, weights)), b);
    }
    double[][] product = zeros(rows, columns);
    addCrossProduct(product, a, weights, b, false);
    return product;
  }

  /** Adds A' diag(w) B, or only the tiles that its lower triangle needs. */
  private static void addCrossProduct(
      double[][] sum, double[][] a, double[] weights, double[][] b, boolean lower) {
    int columns = Shapes.width(sum);
    Tiles tiles = TileChoice.forWork((long) a.length * sum.length * columns / (lower ? 2 : 1));
    double[][] factors = zeros(Tiles.ROWS, Math.min(PANEL, a.length));
    for (int from = 0; from < a.length; from += PANEL) {
      double[][] panel = Arrays.copyOfRange(b, from, Math.min(a.length, from + PANEL));
      for (int first = 0; first < sum.length; first += Tiles.ROWS) {
        int rows = Math.min(Tiles.ROWS, sum.length - first);
        RowSums.gather(factors, a, weights, from, panel.length, first, rows);
        tiles.addRows(
            sum, first, rows, factors, 0, panel, 0, panel.length, lower ? first + rows : columns);
      }
    }
  }

  /** Returns A'A. */
  public static double[][] gram(double[][] a) {
    return gram(a, filled(a.length, 1));
  }

  /** Returns A' diag(w) A. */
  public static double[][] gram(double[][] a, double[] weights) {
    double[][] gram = zeros(a[0].length, a[0].length);
    addLowerGram(gram, a, weights);
    return mirrorLowerInPlace(gram);
  }

  /** Adds the lower triangle of A' diag(w) A to that of {@code sum}. */
  public static void addLowerGram(double[][] sum, double[][] a, double[] weights) {
    int size = Shapes.square(sum);
    Shapes.require(a, weights.length, size);
    if (Kernels.sendsProduct(size, a.length, size)) {
      BreezeProducts.addLowerGram(sum, a, weights);
      return;
    }
    // Tiles on the diagonal reach above it, so those entries are put back.
    double[] above = new double[size * Tiles.ROWS];
    for (int i = 0; i < size; i++) {
      System.arraycopy(sum[i], i + 1, above, i * Tiles.ROWS, Math.min(Tiles.ROWS, size - i) - 1);
    }
    addCrossProduct(sum, a, weights, a, true);
    for (int i = 0; i < size; i++) {
      System.arraycopy(above, i * Tiles.ROWS, sum[i], i + 1, Math.min(Tiles.ROWS, size - i) - 1);
    }
  }

  /** Copies the lower triangle over the upper. */
  public static double[][] mirrorLowerInPlace(double[][] a) {
    int size = Shapes.square(a);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        a[j][i] = a[i][j];
      }
    }
    return a;
  }

  /** Returns x'A, which for a symmetric A is A x. */
  public static double[] combineRows(double[] x, double[][] a) {
    Shapes.agree(x.length, a.length);
    double[] sum = new double[Shapes.width(a)];
    Tiles tiles = TileChoice.forWork((long) a.length * sum.length);
    for (int from = 0; from < a.length; from += PANEL) {
      tiles.addRow(sum, x, a, from, Math.min(a.length, from + PANEL), sum.length);
    }
    return sum;
  }

  /** Adds a multiple of x to y, in place. */
  public static void addScaled(double[] y, double factor, double[] x) {
    Shapes.agree(y.length, x.length);
    RowSums.add(y, factor, x);
  }

  /** Adds a multiple of X to Y, in place. */
  public static void addScaled(double[][] y, double factor, double[][] x) {
    Shapes.agree(y.length, x.length);
    for (int i = 0; i < x.length; i++) {
      addScaled(y[i], factor, x[i]);
    }
  }

  public static double[] scaled(double factor, double[] x) {
    double[] result = new double[x.length];
    addScaled(result, factor, x);
    return result;
  }

  public static double[][] scaled(double factor, double[][] a) {
    return Tabulate.rows(a.length, i -> scaled(factor, a[i]));
  }

  public static double[] difference(double[] x, double[] y) {
    return setDifference(new double[x.length], x, y);
  }

  /** Overwrites a vector with x − y, and returns it. */
  public static double[] setDifference(double[] result, double[] x, double[] y) {
    Shapes.agree(x.length, y.length);
    Shapes.agree(x.length, result.length);
    for (int j = 0; j < x.length; j++) {
      result[j] = x[j] - y[j];
    }
    return result;
  }

  /** Returns x and y multiplied entry by entry. */
  public static double[] product(double[] x, double[] y) {
    double[] result = new double[x.length];
    addProduct(result, x, y);
    return result;
  }

  public static double dot(double[] x, double[] y) {
    Shapes.agree(x.length, y.length);
    return RowSums.dot(x, y);
  }

  public static double sum(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    return sum;
  }

  public static double[] filled(int length, double value) {
    double[] x = new double[length];
    Arrays.fill(x, value);
    return x;
  }

  public static double[] column(double[][] a, int j) {
    double[] column = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      column[i] = a[i][j];
    }
    return column;
  }

  public static double[][] transpose(double[][] a) {
    double[][] result = zeros(Shapes.width(a), a.length);
    for (int i = 0; i < a.length; i++) {
      double[] row = a[i];
      for (int j = 0; j < result.length; j++) {
        result[j][i] = row[j];
      }
    }
    return result;
  }

  /** Returns matrices of equal height joined from left to right. One alone is returned as it is. */
  public static double[][] sideBySide(List<double[][]> matrices) {
    matrices.forEach(matrix -> Shapes.agree(matrix.length, matrices.get(0).length));
    return matrices.size() == 1
        ? matrices.get(0)
        : Tabulate.rows(
            matrices.get(0).length,
            i -> matrices.stream().flatMapToDouble(matrix -> Arrays.stream(matrix[i])).toArray());
  }

  /** Returns the rows one after another. */
  public static double[] flatten(double[][] a) {
    int width = Shapes.width(a);
    double[] flat = new double[a.length * width];
    for (int i = 0; i < a.length; i++) {
      System.arraycopy(a[i], 0, flat, i * width, width);
    }
    return flat;
  }

  public static double[][] copy(double[][] a) {
    return Tabulate.rows(a.length, i -> a[i].clone());
  }

  /** Returns the chosen rows, shared and not copied. */
  public static double[][] rows(double[][] a, int[] chosen) {
    double[][] result = new double[chosen.length][];
    for (int i = 0; i < chosen.length; i++) {
      result[i] = a[chosen[i]];
    }
    return result;
  }

  public static double[] entries(double[] x, int[] chosen) {
    double[] result = new double[chosen.length];
    for (int i = 0; i < chosen.length; i++) {
      result[i] = x[chosen[i]];
    }
    return result;
  }

  public static double[][] columns(double[][] a, int[] chosen) {
    return Tabulate.rows(a.length, i -> entries(a[i], chosen));
  }

  /** Returns the chosen rows and columns of a square matrix. */
  public static double[][] submatrix(double[][] a, int[] chosen) {
    Shapes.square(a);
    return columns(rows(a, chosen), chosen);
  }

  public static boolean isFinite(double[][] a) {
    for (double[] row : a) {
      for (double value : row) {
        if (!Double.isFinite(value)) {
          return false;
        }
      }
    }
    return true;
  }

  static void requireFinite(double[][] a) {
    if (!isFinite(a)) {
      throw new ArithmeticException(
          "a matrix of size " + a.length + " has entries that are not finite");
    }
  }

  /**
   * Replaces each row of the second matrix by that of the first less it, and returns the second.
   */
  public static double[][] subtractFromInPlace(double[][] a, double[][] b) {
    Shapes.require(b, a.length, Shapes.width(a));
    for (int i = 0; i < a.length; i++) {
      setDifference(b[i], a[i], b[i]);
    }
    return b;
  }

  public static double[] sum(double[] x, double[] y) {
    double[] sum = x.clone();
    addScaled(sum, 1, y);
    return sum;
  }

  /** Returns the weighted mean of the rows. */
  public static double[] meanRow(double[][] a, double[] weights) {
    return scaled(1 / sum(weights), combineRows(weights, a));
  }

  /** Returns A x. */
  public static double[] times(double[][] a, double[] x) {
    double[] product = new double[a.length];
    Shapes.require(a, a.length, x.length);
    int i = 0;
    for (; i + 4 <= a.length; i += 4) {
      RowSums.fourDots(product, a, i, x);
    }
    for (; i < a.length; i++) {
      product[i] = RowSums.dot(a[i], x);
    }
    return product;
  }

  /** Returns the square matrix with this diagonal. */
  public static double[][] diagonal(double[] entries) {
    double[][] matrix = zeros(entries.length, entries.length);
    for (int j = 0; j < entries.length; j++) {
      matrix[j][j] = entries[j];
    }
    return matrix;
  }
}
