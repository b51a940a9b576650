package io.fregmice.design;

import io.fregmice.data.Column;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Curves, less an origin, times a matrix. A row is projected again only when it is replaced, so
 * observed curves are projected once, and forks share them.
 */
public final class Projection {
  private static final int BATCH = 32;

  private final double[] origin;
  private final double[][] matrix;
  private final double[][] sources;
  private final double[][] coordinates;
  private final double[] squaredLengths;

  Projection(Column observed, double[] origin, double[][] matrix) {
    this.origin = origin;
    this.matrix = matrix;
    int size = observed.rows().length;
    sources = new double[size][];
    coordinates = new double[size][];
    squaredLengths = new double[size];
    update(observed.rows(), IntStream.range(0, size).filter(i -> !observed.hasGap(i)).toArray());
  }

  private Projection(Projection parent) {
    origin = parent.origin;
    matrix = parent.matrix;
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

  /**
   * Sets subjects' coordinates from some columns of {@code values}, until their rows are replaced.
   */
  public void assign(double[][] rows, int[] subjects, double[][] values, int from) {
    int width = matrix[0].length;
    for (int i = 0; i < subjects.length; i++) {
      sources[subjects[i]] = rows[subjects[i]];
      coordinates[subjects[i]] =
          values[i].length == width ? values[i] : Arrays.copyOfRange(values[i], from, from + width);
    }
  }

  /** Brings these subjects up to date. */
  void update(double[][] rows, int[] subjects) {
    int[] stale = new int[subjects.length];
    int count = 0;
    for (int subject : subjects) {
      if (sources[subject] != rows[subject]) {
        stale[count++] = subject;
      }
    }
    double[][] scratch = new double[Math.min(count, BATCH)][origin.length];
    for (int from = 0; from < count; from += BATCH) {
      int[] batch = Arrays.copyOfRange(stale, from, Math.min(count, from + BATCH));
      double[][] centred = Arrays.copyOf(scratch, batch.length);
      for (int i = 0; i < batch.length; i++) {
        System.arraycopy(rows[batch[i]], 0, centred[i], 0, origin.length);
        Matrices.addScaled(centred[i], -1, origin);
      }
      double[][] projected = Matrices.multiply(centred, matrix);
      for (int i = 0; i < batch.length; i++) {
        sources[batch[i]] = rows[batch[i]];
        coordinates[batch[i]] = projected[i];
        squaredLengths[batch[i]] = Matrices.dot(centred[i], centred[i]);
      }
    }
  }

  public double[][] coordinates(int[] subjects) {
    return Matrices.rows(coordinates, subjects);
  }

  double[] squaredLengths(int[] subjects) {
    return Matrices.entries(squaredLengths, subjects);
  }
}
