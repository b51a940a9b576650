package io.fregmice.app.input;

import io.fregmice.math.linear.Matrices;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.Shelf;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Some rows of one curve. */
record Block(double[][] curves) implements Serializable {
  /**
   * A block on a shelf.
   *
   * @param rows the place of each of its curves; −1 for one that is not wanted
   */
  record Shelved(Parcel<Block> parcel, int[] rows) implements Serializable {
    /** Puts its curves in their places. */
    void fill(double[][] all, Shelf shelf) {
      double[][] curves = shelf.get(parcel).curves;
      IntStream.range(0, rows.length)
          .filter(i -> rows[i] >= 0)
          .forEach(i -> all[rows[i]] = curves[i]);
    }

    Shelved moved(IntUnaryOperator place) {
      return new Shelved(
          parcel, Arrays.stream(rows).map(row -> row < 0 ? -1 : place.applyAsInt(row)).toArray());
    }
  }

  /** Returns so many rows of nothing but gaps, which share one array. */
  static double[][] absent(int rows, int points) {
    double[][] all = new double[rows][];
    Arrays.fill(all, Matrices.filled(points, Double.NaN));
    return all;
  }
}
