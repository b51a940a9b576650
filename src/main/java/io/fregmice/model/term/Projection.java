package io.fregmice.model.term;

import io.fregmice.cohort.Column;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Curves, less an origin, times a matrix. Rows never change, so a row's array is its version. It is
 * projected again only when it is replaced, so observed curves are projected once, and forks share
 * them.
 */
public final class Projection {
  private static final int BATCH = 32;

  private final double[] origin;
  private final double[][] matrix;

  /** The points' weights in a squared length; null if they are all 1. */
  private final double @Nullable [] weights;

  private double[][] sources;
  private double[][] coordinates;
  private double[] squaredLengths;

  Projection(Column observed, double[] origin, double[][] matrix, double @Nullable [] weights) {
    this.weights = weights;
    this.origin = origin;
    this.matrix = matrix;
    int size = observed.rows().length;
    sources = new double[size][];
    coordinates = new double[size][];
    squaredLengths = new double[size];
    BitSet gaps = observed.withGaps();
    update(observed.rows(), Tabulate.where(size, i -> !gaps.get(i)));
  }

  private Projection(Projection parent) {
    origin = parent.origin;
    matrix = parent.matrix;
    weights = parent.weights;
    sources = parent.sources.clone();
    coordinates = parent.coordinates.clone();
    squaredLengths = parent.squaredLengths.clone();
  }

  Projection fork() {
    return new Projection(this);
  }

  public double[][] matrix() {
    return matrix;
  }

  /** Sets rows' coordinates from some columns of {@code values}, until their rows are replaced. */
  public void assign(double[][] rows, int[] rowIds, double[][] values, int from) {
    int width = matrix[0].length;
    for (int i = 0; i < rowIds.length; i++) {
      sources[rowIds[i]] = rows[rowIds[i]];
      coordinates[rowIds[i]] =
          values[i].length == width ? values[i] : Arrays.copyOfRange(values[i], from, from + width);
    }
  }

  /** Brings these rows up to date. They may be another cohort's. */
  void update(double[][] rows, int[] rowIds) {
    if (rows.length > sources.length) {
      sources = Arrays.copyOf(sources, rows.length);
      coordinates = Arrays.copyOf(coordinates, rows.length);
      squaredLengths = Arrays.copyOf(squaredLengths, rows.length);
    }
    int[] stale = new int[rowIds.length];
    int count = 0;
    for (int rowId : rowIds) {
      if (sources[rowId] != rows[rowId]) {
        stale[count++] = rowId;
      }
    }
    double[][] scratch = Matrices.zeros(Math.min(count, BATCH), origin.length);
    for (int from = 0; from < count; from += BATCH) {
      int[] batch = Arrays.copyOfRange(stale, from, Math.min(count, from + BATCH));
      double[][] centred = Arrays.copyOf(scratch, batch.length);
      for (int i = 0; i < batch.length; i++) {
        Matrices.setDifference(centred[i], rows[batch[i]], origin);
      }
      double[][] projected = Matrices.multiply(centred, matrix);
      for (int i = 0; i < batch.length; i++) {
        sources[batch[i]] = rows[batch[i]];
        coordinates[batch[i]] = projected[i];
        squaredLengths[batch[i]] =
            Matrices.dot(
                centred[i], weights == null ? centred[i] : Matrices.product(weights, centred[i]));
      }
    }
  }

  public double[][] coordinates(int[] rowIds) {
    return Matrices.rows(coordinates, rowIds);
  }

  double[] squaredLengths(int[] rowIds) {
    return Matrices.entries(squaredLengths, rowIds);
  }
}
