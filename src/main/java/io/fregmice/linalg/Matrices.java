package io.fregmice.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Dense products. Each is a sum of scaled rows, which the JIT vectorises without reordering, so a
 * product has the same bits on every processor and in every thread.
 */
public final class Matrices {
  /** What the manifest says of the products. */
  public static final String KERNELS = "built-in Java kernels";

  /** Rows of the right-hand factor taken at a time, so that they stay in cache. */
  private static final int PANEL = 32;

  private Matrices() {}

  /** Returns A B. */
  public static double[][] multiply(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b.length == 0 ? 0 : b[0].length];
    addProduct(product, a, b);
    return product;
  }

  /** Adds A B to a matrix, in place. */
  public static void addProduct(double[][] sum, double[][] a, double[][] b) {
    for (int from = 0; from < b.length; from += PANEL) {
      int to = Math.min(b.length, from + PANEL);
      for (int i = 0; i < a.length; i++) {
        addRows(sum[i], a[i], b, from, to, b[0].length);
      }
    }
  }

  /** Returns A'B. */
  public static double[][] crossProduct(double[][] a, double[][] b) {
    return multiply(transpose(a), b);
  }

  /** Returns A' diag(w) B. */
  public static double[][] crossProduct(double[][] a, double[] weights, double[][] b) {
    if (a[0].length > b[0].length) {
      return transpose(crossProduct(b, weights, a));
    }
    double[][] weighted = transpose(a);
    for (double[] row : weighted) {
      for (int i = 0; i < row.length; i++) {
        row[i] *= weights[i];
      }
    }
    return multiply(weighted, b);
  }

  /** Returns A'A. */
  public static double[][] gram(double[][] a) {
    double[] ones = new double[a.length];
    Arrays.fill(ones, 1);
    return gram(a, ones);
  }

  /** Returns A' diag(w) A. */
  public static double[][] gram(double[][] a, double[] weights) {
    int size = a[0].length;
    double[][] gram = new double[size][size];
    addLowerGram(gram, a, weights);
    return mirrorLower(gram);
  }

  /** Adds the lower triangle of A' diag(w) A to that of {@code sum}. */
  public static void addLowerGram(double[][] sum, double[][] a, double[] weights) {
    double[] factors = new double[a.length];
    for (int from = 0; from < a.length; from += PANEL) {
      int to = Math.min(a.length, from + PANEL);
      for (int j = 0; j < sum.length; j++) {
        for (int i = from; i < to; i++) {
          factors[i] = weights[i] * a[i][j];
        }
        addRows(sum[j], factors, a, from, to, j + 1);
      }
    }
  }

  /** Copies the lower triangle over the upper, in place. */
  public static double[][] mirrorLower(double[][] a) {
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < i; j++) {
        a[j][i] = a[i][j];
      }
    }
    return a;
  }

  /** Adds Σ factors[k] rows[k], over k in [from, to), to the first {@code width} of a row. */
  public static void addRows(
      double[] sum, double[] factors, double[][] rows, int from, int to, int width) {
    int k = from;
    for (; k + 4 <= to; k += 4) {
      double[] r0 = rows[k];
      double[] r1 = rows[k + 1];
      double[] r2 = rows[k + 2];
      double[] r3 = rows[k + 3];
      double f0 = factors[k];
      double f1 = factors[k + 1];
      double f2 = factors[k + 2];
      double f3 = factors[k + 3];
      for (int j = 0; j < width; j++) {
        sum[j] += (f0 * r0[j] + f1 * r1[j]) + (f2 * r2[j] + f3 * r3[j]);
      }
    }
    for (; k < to; k++) {
      double[] row = rows[k];
      double factor = factors[k];
      for (int j = 0; j < width; j++) {
        sum[j] += factor * row[j];
      }
    }
  }

  /** Returns x'A, which for a symmetric A is A x. */
  public static double[] combineRows(double[] x, double[][] a) {
    double[] sum = new double[a[0].length];
    addRows(sum, x, a, 0, a.length, sum.length);
    return sum;
  }

  /** Adds a multiple of x to y, in place. */
  public static void addScaled(double[] y, double factor, double[] x) {
    for (int j = 0; j < x.length; j++) {
      y[j] += factor * x[j];
    }
  }

  /** Adds a multiple of X to Y, in place. */
  public static void addScaled(double[][] y, double factor, double[][] x) {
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
    double[][] result = new double[a.length][];
    Arrays.setAll(result, i -> scaled(factor, a[i]));
    return result;
  }

  public static double[] difference(double[] x, double[] y) {
    double[] result = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      result[j] = x[j] - y[j];
    }
    return result;
  }

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] * y[j];
    }
    return sum;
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
    double[][] result = new double[a.length == 0 ? 0 : a[0].length][a.length];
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
    return matrices.size() == 1
        ? matrices.get(0)
        : IntStream.range(0, matrices.get(0).length)
            .mapToObj(
                i ->
                    matrices.stream().flatMapToDouble(matrix -> Arrays.stream(matrix[i])).toArray())
            .toArray(double[][]::new);
  }

  /** Returns the rows one after another. */
  public static double[] flatten(double[][] a) {
    int width = a[0].length;
    double[] flat = new double[a.length * width];
    for (int i = 0; i < a.length; i++) {
      System.arraycopy(a[i], 0, flat, i * width, width);
    }
    return flat;
  }

  public static double[][] copy(double[][] a) {
    double[][] result = new double[a.length][];
    Arrays.setAll(result, i -> a[i].clone());
    return result;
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
    double[][] result = new double[a.length][];
    Arrays.setAll(result, i -> entries(a[i], chosen));
    return result;
  }

  /** Returns the chosen rows and columns of a square matrix. */
  public static double[][] submatrix(double[][] a, int[] chosen) {
    return columns(rows(a, chosen), chosen);
  }
}
