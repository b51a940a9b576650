package io.fregmice.impute.latent.effects;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.random.RandomDesign;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * One pass over some rows' residuals R: Z'R, X'R, and their squares along a few axes and in all.
 */
final class EffectSums {
  private static final int BATCH = 256;

  /** The rows that are kept to give noise the shape of what the axes leave. */
  private static final int KEPT = 300;

  /** A draw of that noise mixes so many of them, which makes it nearly normal. */
  private static final int MIXED = 6;

  final RandomDesign design;
  final int rows;

  /** X'X, and Z' times each column of X. */
  final double[][] gram;

  final double[][] columnTotals;

  /** For each term, the units that have rows. */
  final int[][] seenUnits;

  private final double[][] axes;
  private final double[][] totals;
  private final double[][] products;
  private final double[] squares;
  private final double[][] rests;
  private double whole;

  /** Takes the rows' X, and orthonormal axes along the curve. */
  EffectSums(
      RandomDesign design,
      double[][] fixed,
      double[][] axes,
      int[] rowIds,
      Function<int[], double[][]> residuals) {
    this.design = design;
    this.axes = axes;
    rows = rowIds.length;
    gram = Matrices.gram(fixed);
    columnTotals = design.totals(fixed);
    seenUnits =
        design.terms.stream()
            .map(term -> Arrays.stream(term.unitOf()).distinct().toArray())
            .toArray(int[][]::new);
    totals = new double[design.size()][axes[0].length];
    products = new double[gram.length][axes[0].length];
    squares = new double[axes.length];
    for (int from = 0; from < rows; from += BATCH) {
      double[][] batch =
          residuals.apply(Arrays.copyOfRange(rowIds, from, Math.min(rows, from + BATCH)));
      for (int i = 0; i < batch.length; i++) {
        design.addRow(totals, from + i, batch[i]);
        double[] scores = Matrices.times(axes, batch[i]);
        Matrices.addProduct(squares, scores, scores);
        whole += Matrices.dot(batch[i], batch[i]);
      }
      Matrices.addProduct(
          products,
          Matrices.transpose(Arrays.copyOfRange(fixed, from, from + batch.length)),
          batch);
    }
    rests =
        hasRest()
            ? rest(residuals.apply(Ordering.pick(rowIds, Grid.thinned(rows, KEPT))))
            : new double[0][];
  }

  boolean hasRest() {
    return axes.length < axes[0].length;
  }

  private double[][] rest(double[][] curves) {
    return Tabulate.rows(
        curves,
        curve ->
            Matrices.difference(curve, Matrices.combineRows(Matrices.times(axes, curve), axes)));
  }

  /** Returns the coordinate along one axis; or after the last, every point of what they leave. */
  Stratum stratum(int k) {
    return k < axes.length
        ? new Stratum(
            this,
            new double[][] {Matrices.times(totals, axes[k])},
            new double[][] {Matrices.times(products, axes[k])},
            squares[k])
        : new Stratum(
            this,
            Matrices.transpose(rest(totals)),
            Matrices.transpose(rest(products)),
            Math.max(0, whole - Matrices.sum(squares)));
  }

  /** Returns the noise of that stratum, as {@link Stratum#draw} takes it. */
  IntFunction<double[][]> noise(int k, Randomness random) {
    if (k < axes.length) {
      return count -> random.normals(1, count);
    }
    double size =
        Arrays.stream(rests).mapToDouble(row -> Matrices.dot(row, row)).average().orElse(0);
    double factor = size > 0 ? 1 / Math.sqrt(MIXED * size) : 0;
    return count ->
        Matrices.transpose(
            Tabulate.rows(
                count,
                unused -> {
                  double[] mixed = new double[axes[0].length];
                  for (int m = 0; m < MIXED; m++) {
                    Matrices.addScaled(
                        mixed,
                        random.uniform() < 0.5 ? -factor : factor,
                        rests[random.below(rests.length)]);
                  }
                  return mixed;
                }));
  }
}
