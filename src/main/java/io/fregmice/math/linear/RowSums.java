package io.fregmice.math.linear;

/**
 * The innermost loops on vectors. They check nothing, and work on the start of rows that may be
 * longer.
 */
final class RowSums {
  private RowSums() {}

  /** Adds a multiple of x to the start of y. */
  static void add(double[] y, double factor, double[] x) {
    add(y, factor, x, x.length);
  }

  static void add(double[] y, double factor, double[] x, int width) {
    for (int j = 0; j < width; j++) {
      y[j] += factor * x[j];
    }
  }

  static void scale(double[] x, double factor, int width) {
    for (int j = 0; j < width; j++) {
      x[j] *= factor;
    }
  }

  /**
   * Sets the start of each of a tile's rows to a weighted column of A, over {@code count} of A's
   * rows. Past the last of so many columns, that one is repeated.
   */
  static void gather(
      double[][] tile,
      double[][] a,
      double[] weights,
      int from,
      int count,
      int first,
      int columns) {
    double[] t0 = tile[0];
    double[] t1 = tile[1];
    double[] t2 = tile[2];
    double[] t3 = tile[3];
    int last = first + columns - 1;
    int second = Math.min(first + 1, last);
    int third = Math.min(first + 2, last);
    for (int k = 0; k < count; k++) {
      double[] row = a[from + k];
      double weight = weights[from + k];
      t0[k] = weight * row[first];
      t1[k] = weight * row[second];
      t2[k] = weight * row[third];
      t3[k] = weight * row[last];
    }
  }

  /** Returns the column, from least to most, past which the rows in [from, to) are all zero. */
  static int endOfNonzeros(double[][] a, int from, int to, int least, int most) {
    int furthest = least;
    for (int i = to - 1; i >= from && furthest < most; i--) {
      double[] row = a[i];
      int end = most;
      while (end > furthest && row[end - 1] == 0) {
        end--;
      }
      furthest = end;
    }
    return furthest;
  }

  /** Returns the product of x with the start of y. Four sums need not wait for each other. */
  static double dot(double[] x, double[] y) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int j = 0;
    for (; j + 4 <= x.length; j += 4) {
      first += x[j] * y[j];
      second += x[j + 1] * y[j + 1];
      third += x[j + 2] * y[j + 2];
      fourth += x[j + 3] * y[j + 3];
    }
    double sum = (first + second) + (third + fourth);
    for (; j < x.length; j++) {
      sum += x[j] * y[j];
    }
    return sum;
  }

  /** Sets the products of four rows with x, which share each of its loads. */
  static void fourDots(double[] products, double[][] rows, int from, double[] x) {
    double[] r0 = rows[from];
    double[] r1 = rows[from + 1];
    double[] r2 = rows[from + 2];
    double[] r3 = rows[from + 3];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int j = 0; j < x.length; j++) {
      double value = x[j];
      s0 += r0[j] * value;
      s1 += r1[j] * value;
      s2 += r2[j] * value;
      s3 += r3[j] * value;
    }
    products[from] = s0;
    products[from + 1] = s1;
    products[from + 2] = s2;
    products[from + 3] = s3;
  }
}
