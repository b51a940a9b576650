package io.fregmice.math.linear;

/** Tiles by plain loops along a row, which the JIT vectorises without reordering. */
final class PlainTiles implements Tiles {
  @Override
  public void addRow(double[] sum, double[] x, double[][] b, int from, int to, int width) {
    int k = from;
    for (; k + 4 <= to; k += 4) {
      addFour(sum, x[k], x[k + 1], x[k + 2], x[k + 3], b, k, width);
    }
    for (; k < to; k++) {
      addOne(sum, x[k], b[k], width);
    }
  }

  @Override
  public void addRows(
      double[][] sum,
      int first,
      int rows,
      double[][] a,
      int firstOfA,
      double[][] b,
      int from,
      int to,
      int width) {
    for (int i = 0; i < rows; i++) {
      addRow(sum[first + i], a[firstOfA + i], b, from, to, width);
    }
  }

  private static void addFour(
      double[] sum, double x0, double x1, double x2, double x3, double[][] b, int k, int width) {
    double[] b0 = b[k];
    double[] b1 = b[k + 1];
    double[] b2 = b[k + 2];
    double[] b3 = b[k + 3];
    for (int j = 0; j < width; j++) {
      double half = MultiplyAdd.of(x1, b1[j], MultiplyAdd.of(x0, b0[j], sum[j]));
      sum[j] = MultiplyAdd.of(x3, b3[j], MultiplyAdd.of(x2, b2[j], half));
    }
  }

  private static void addOne(double[] sum, double x, double[] row, int width) {
    for (int j = 0; j < width; j++) {
      sum[j] = MultiplyAdd.of(x, row[j], sum[j]);
    }
  }
}
