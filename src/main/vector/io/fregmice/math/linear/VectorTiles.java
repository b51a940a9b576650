package io.fregmice.math.linear;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Tiles that stay in registers while k runs: four rows by two vectors, or one row by four. A tile
 * at an edge repeats a row or overlaps its vectors, which only computes some entries twice. Nothing
 * is shared between the methods, since a vector that is passed to another may be boxed.
 */
final class VectorTiles implements Tiles {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private final PlainTiles plain = new PlainTiles();

  /** Returns where a row's first tile ends. It takes the odd vectors, so the last tile is whole. */
  private static int firstEnd(int width, int vectors) {
    return ((width - 1) / LANES % vectors + 1) * LANES;
  }

  @Override
  public void addRow(double[] sum, double[] x, double[][] b, int from, int to, int width) {
    if (width < LANES) {
      plain.addRow(sum, x, b, from, to, width);
      return;
    }
    for (int j0 = 0, end = firstEnd(width, 4); j0 < width; j0 = end, end += 4 * LANES) {
      int j3 = Math.min(end, width) - LANES;
      int j1 = Math.min(j0 + LANES, j3);
      int j2 = Math.min(j1 + LANES, j3);
      DoubleVector s0 = DoubleVector.fromArray(SPECIES, sum, j0);
      DoubleVector s1 = DoubleVector.fromArray(SPECIES, sum, j1);
      DoubleVector s2 = DoubleVector.fromArray(SPECIES, sum, j2);
      DoubleVector s3 = DoubleVector.fromArray(SPECIES, sum, j3);
      for (int k = from; k < to; k++) {
        double[] row = b[k];
        DoubleVector factor = DoubleVector.broadcast(SPECIES, x[k]);
        s0 = factor.fma(DoubleVector.fromArray(SPECIES, row, j0), s0);
        s1 = factor.fma(DoubleVector.fromArray(SPECIES, row, j1), s1);
        s2 = factor.fma(DoubleVector.fromArray(SPECIES, row, j2), s2);
        s3 = factor.fma(DoubleVector.fromArray(SPECIES, row, j3), s3);
      }
      s0.intoArray(sum, j0);
      s1.intoArray(sum, j1);
      s2.intoArray(sum, j2);
      s3.intoArray(sum, j3);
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
    if (width < LANES) {
      plain.addRows(sum, first, rows, a, firstOfA, b, from, to, width);
      return;
    }
    int second = Math.min(1, rows - 1);
    int third = Math.min(2, rows - 1);
    double[] s0 = sum[first];
    double[] s1 = sum[first + second];
    double[] s2 = sum[first + third];
    double[] s3 = sum[first + rows - 1];
    double[] a0 = a[firstOfA];
    double[] a1 = a[firstOfA + second];
    double[] a2 = a[firstOfA + third];
    double[] a3 = a[firstOfA + rows - 1];
    for (int left = 0, end = firstEnd(width, 2); left < width; left = end, end += 2 * LANES) {
      int right = Math.min(end, width) - LANES;
      DoubleVector left0 = DoubleVector.fromArray(SPECIES, s0, left);
      DoubleVector right0 = DoubleVector.fromArray(SPECIES, s0, right);
      DoubleVector left1 = DoubleVector.fromArray(SPECIES, s1, left);
      DoubleVector right1 = DoubleVector.fromArray(SPECIES, s1, right);
      DoubleVector left2 = DoubleVector.fromArray(SPECIES, s2, left);
      DoubleVector right2 = DoubleVector.fromArray(SPECIES, s2, right);
      DoubleVector left3 = DoubleVector.fromArray(SPECIES, s3, left);
      DoubleVector right3 = DoubleVector.fromArray(SPECIES, s3, right);
      for (int k = from; k < to; k++) {
        double[] row = b[k];
        DoubleVector onLeft = DoubleVector.fromArray(SPECIES, row, left);
        DoubleVector onRight = DoubleVector.fromArray(SPECIES, row, right);
        DoubleVector x = DoubleVector.broadcast(SPECIES, a0[k]);
        left0 = x.fma(onLeft, left0);
        right0 = x.fma(onRight, right0);
        x = DoubleVector.broadcast(SPECIES, a1[k]);
        left1 = x.fma(onLeft, left1);
        right1 = x.fma(onRight, right1);
        x = DoubleVector.broadcast(SPECIES, a2[k]);
        left2 = x.fma(onLeft, left2);
        right2 = x.fma(onRight, right2);
        x = DoubleVector.broadcast(SPECIES, a3[k]);
        left3 = x.fma(onLeft, left3);
        right3 = x.fma(onRight, right3);
      }
      left0.intoArray(s0, left);
      right0.intoArray(s0, right);
      left1.intoArray(s1, left);
      right1.intoArray(s1, right);
      left2.intoArray(s2, left);
      right2.intoArray(s2, right);
      left3.intoArray(s3, left);
      right3.intoArray(s3, right);
    }
  }
}
