package io.fregmice.math.linear;

/** Tiles by plain loops along a row, which the JIT vectorises without reordering. */
final class PlainTiles implements Tiles {
  /** Along a row shorter than this, a loop would cost more than its arithmetic. */
  private static final int NARROW = 12;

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
    if (width < NARROW && rows == ROWS) {
      for (int j = 0; j < width; j += 2) {
        addColumns(sum, first, a, firstOfA, b, from, to, j, Math.min(j + 1, width - 1));
      }
      return;
    }
    for (int i = 0; i < rows; i++) {
      addRow(sum[first + i], a[firstOfA + i], b, from, to, width);
    }
  }

  /** Keeps four rows of two columns, which may be the same one, in registers while k runs. */
  private static void addColumns(
      double[][] sum,
      int first,
      double[][] a,
      int firstOfA,
      double[][] b,
      int from,
      int to,
      int left,
      int right) {
    double[] a0 = a[firstOfA];
    double[] a1 = a[firstOfA + 1];
    double[] a2 = a[firstOfA + 2];
    double[] a3 = a[firstOfA + 3];
    double[] s0 = sum[first];
    double[] s1 = sum[first + 1];
    double[] s2 = sum[first + 2];
    double[] s3 = sum[first + 3];
    double left0 = s0[left];
    double left1 = s1[left];
    double left2 = s2[left];
    double left3 = s3[left];
    double right0 = s0[right];
    double right1 = s1[right];
    double right2 = s2[right];
    double right3 = s3[right];
    for (int k = from; k < to; k++) {
      double onLeft = b[k][left];
      double onRight = b[k][right];
      left0 = MultiplyAdd.of(a0[k], onLeft, left0);
      left1 = MultiplyAdd.of(a1[k], onLeft, left1);
      left2 = MultiplyAdd.of(a2[k], onLeft, left2);
      left3 = MultiplyAdd.of(a3[k], onLeft, left3);
      right0 = MultiplyAdd.of(a0[k], onRight, right0);
      right1 = MultiplyAdd.of(a1[k], onRight, right1);
      right2 = MultiplyAdd.of(a2[k], onRight, right2);
      right3 = MultiplyAdd.of(a3[k], onRight, right3);
    }
    s0[left] = left0;
    s1[left] = left1;
    s2[left] = left2;
    s3[left] = left3;
    s0[right] = right0;
    s1[right] = right1;
    s2[right] = right2;
    s3[right] = right3;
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
