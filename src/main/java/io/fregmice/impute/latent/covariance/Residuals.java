package io.fregmice.impute.latent.covariance;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A bootstrap sample's residual curves R, centred, with covariance R'R/(n − p). */
public final class Residuals {
  /** Rows made at a time, so that they stay in cache. */
  private static final int BATCH = 256;

  private final Function<int[], double[][]> source;
  private final double[] counts;
  private final double freedom;
  private final double[] mean;

  /**
   * The centred residuals, each times √(count/(n − p)), so that their Gram matrix is the
   * covariance.
   */
  private double @Nullable [][] scaled;

  private double @Nullable [][] covariance;

  /** Takes over the residual rows, which are as large as the sample, and works in them. */
  public static Residuals inPlace(double[][] rows, double[] counts, double edf) {
    return new Residuals(places -> Matrices.rows(rows, places), counts, edf, false);
  }

  /**
   * Takes what makes new residual rows for some places in the sample. Rows that far outnumber their
   * points are summed in batches, and never held together.
   */
  static Residuals of(Function<int[], double[][]> source, double[] counts, double edf, int points) {
    return new Residuals(source, counts, edf, counts.length > Math.max(4 * BATCH, 8 * points));
  }

  private Residuals(
      Function<int[], double[][]> source, double[] counts, double edf, boolean inBatches) {
    this.source = source;
    this.counts = counts;
    freedom = Math.max(Matrices.sum(counts) - edf, 1);
    if (inBatches) {
      mean = Matrices.meanRow(batch(0), Arrays.copyOf(counts, BATCH));
      covariance = summedAbout(mean);
    } else {
      double[][] rows = source.apply(Ordering.all(counts.length));
      mean = Matrices.meanRow(rows, counts);
      scaled = scaledInPlace(rows);
    }
  }

  private double[][] batch(int from) {
    return source.apply(IntStream.range(from, Math.min(counts.length, from + BATCH)).toArray());
  }

  /** Returns the covariance from sums about a point near the mean, and moves that to the mean. */
  private double[][] summedAbout(double[] origin) {
    double[] sum = new double[origin.length];
    double[][] products = Matrices.zeros(origin.length, origin.length);
    for (int from = 0; from < counts.length; from += BATCH) {
      double[][] rows = batch(from);
      for (double[] row : rows) {
        Matrices.setDifference(row, row, origin);
      }
      double[] own = Arrays.copyOfRange(counts, from, from + rows.length);
      Matrices.addScaled(sum, 1, Matrices.combineRows(own, rows));
      Matrices.addLowerGram(products, rows, own);
    }
    double total = Matrices.sum(counts);
    Matrices.addLowerGram(products, new double[][] {sum}, new double[] {-1 / total});
    Matrices.addScaled(origin, 1 / total, sum);
    return Matrices.scaled(1 / freedom, Matrices.mirrorLowerInPlace(products));
  }

  private double[][] scaledInPlace(double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      double weight = Math.sqrt(counts[i] / freedom);
      for (int t = 0; t < row.length; t++) {
        row[t] = weight * (row[t] - mean[t]);
      }
    }
    return rows;
  }

  private double[][] scaled() {
    if (scaled == null) {
      scaled = scaledInPlace(source.apply(Ordering.all(counts.length)));
    }
    return scaled;
  }

  public double[] mean() {
    return mean;
  }

  public double[][] covariance() {
    if (covariance == null) {
      covariance = Matrices.gram(scaled());
    }
    return covariance;
  }

  /**
   * Returns F such that g'F, for standard normal g, is a residual curve. With all components kept
   * it is R itself, or the covariance's Cholesky factor where that is less work for so many draws.
   */
  public double[][] factor(double pve, int draws) {
    double subjects = counts.length;
    double points = mean.length;
    if (pve < 1) {
      return leadingComponents(pve);
    }
    double direct = draws * subjects;
    double factored =
        (covariance == null ? subjects * points / 2 : 0) + points * points / 6 + draws * points;
    if (direct <= factored && scaled != null) {
      return scaled();
    }
    // Rounding can make the covariance of very smooth curves look indefinite.
    Cholesky factor = Cholesky.semidefinite(turnedOver(covariance()));
    return factor.isSemidefinite() ? turnedOver(factor.upper()) : scaled();
  }

  /**
   * Reverses the grid. That puts a factor's zeros at the ends of its rows, where products skip
   * them.
   */
  private static double[][] turnedOver(double[][] square) {
    return Matrices.submatrix(
        square, IntStream.range(0, square.length).map(t -> square.length - 1 - t).toArray());
  }

  private double[][] leadingComponents(double pve) {
    if (counts.length >= mean.length) {
      Eigen eigen = Eigen.of(covariance());
      return eigen.loadings(Math.max(1, eigen.componentsFor(pve)));
    }
    // R R' is smaller, has the same eigenvalues, and its vectors u give the loadings u'R.
    Eigen eigen = Eigen.of(Matrices.gram(Matrices.transpose(scaled())));
    return Matrices.multiply(
        Arrays.copyOf(eigen.vectors(), Math.max(1, eigen.componentsFor(pve))), scaled());
  }
}
