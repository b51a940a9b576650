package io.fregmice.math.linear;

/**
 * The innermost loops of products and factorizations, which add scaled rows of B to rows of a sum.
 * Every implementation gives each entry by one chain of {@link MultiplyAdd}s in the order of k, so
 * all have the same digits. They check nothing, and work on the first {@code width} entries of rows
 * that may be longer.
 */
interface Tiles {
  /** The most rows of a sum that are taken at once. */
  int ROWS = 4;

  /** Adds Σ x[k] b[k], over k in [from, to). */
  void addRow(double[] sum, double[] x, double[][] b, int from, int to, int width);

  /** Adds Σ a[firstOfA + i][k] b[k] to so many rows sum[first + i]. */
  void addRows(
      double[][] sum,
      int first,
      int rows,
      double[][] a,
      int firstOfA,
      double[][] b,
      int from,
      int to,
      int width);
}
