package io.fregmice.infer;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.term.Contrast;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * A term's simultaneous band and global test. The maximum of |Z| over the grid is simulated under
 * the total covariance (Ruppert, Wand and Carroll 2003). Each point's t statistic is put on that
 * scale through its own tail area, so the band uses the t quantile, at each point's df, for the
 * tail area of the critical maximum.
 *
 * @param halfWidths at each point
 * @param test by t for a scalar, else by the largest |t|
 */
public record Band(double[] halfWidths, Significance test) implements Serializable {
  public static final Band NONE =
      new Band(new double[0], new Significance(Significance.Kind.MAX_T, Double.NaN, Double.NaN));

  /** Coefficient functions are smooth, so a maximum over so many points is that over all. */
  static final int FUNCTION_POINTS = 500;

  private static final int SURFACE_POINTS = 60;

  /** Past so many coefficients, a symmetric root takes too long. */
  private static final int LARGEST_ROOT = 600;

  public static Band of(
      Pool pool,
      Contrast contrast,
      Pooled[] values,
      Intervals intervals,
      int draws,
      Randomness random) {
    boolean surface = contrast.weights().length > 1 && contrast.functions().length > 1;
    int points = surface ? SURFACE_POINTS : FUNCTION_POINTS;
    return over(pool, contrast.thinned(points, points), values, intervals, draws, random);
  }

  /** Returns one band over several functions of the response's grid, a row of the contrast each. */
  static Band overFunctions(
      Pool pool, Contrast functions, Pooled[] values, Inference inference, Randomness random) {
    return over(
        pool,
        functions.thinned(functions.weights().length, FUNCTION_POINTS),
        values,
        inference.intervals(),
        inference.bandDraws(),
        random);
  }

  private static Band over(
      Pool pool,
      Contrast simulated,
      Pooled[] values,
      Intervals intervals,
      int draws,
      Randomness random) {
    double[] t =
        Tabulate.values(
            values, value -> value.variance() > 0 ? value.estimate() / value.standardError() : 0);
    double[] dfs = Tabulate.values(values, intervals::df);
    double smallest = smallestPValue(t, dfs);
    if (values.length == 1) {
      return new Band(
          new double[] {intervals.halfWidth(values[0])},
          new Significance(Significance.Kind.T, t[0], smallest));
    }
    double[] tails = simulatedTails(pool.total(), simulated, draws, random);
    double alpha = 1 - intervals.level();
    CriticalValues critical =
        new CriticalValues(Math.min(alpha, tails[Math.max(0, (int) (alpha * (draws + 1)) - 1)]));
    double[] halfWidths =
        Tabulate.values(values.length, g -> critical.at(dfs[g]) * values[g].standardError());
    double pValue =
        (1.0 + Arrays.stream(tails).filter(tail -> tail <= smallest).count()) / (draws + 1);
    return new Band(
        halfWidths,
        new Significance(
            Significance.Kind.MAX_T, Arrays.stream(t).map(Math::abs).max().orElse(0), pValue));
  }

  private static double smallestPValue(double[] t, double[] dfs) {
    double mostDf = Arrays.stream(dfs).max().orElse(1);
    double smallest = 1;
    for (int g : Ordering.descending(Arrays.stream(t).map(Math::abs).toArray())) {
      if (CriticalValues.pValue(t[g], mostDf) >= smallest) {
        break;
      }
      smallest = Math.min(smallest, CriticalValues.pValue(t[g], dfs[g]));
    }
    return smallest;
  }

  /** Returns the normal tail areas of simulated maxima, in increasing order. */
  private static double[] simulatedTails(
      double[][] total, Contrast contrast, int draws, Randomness random) {
    double[][] factor = factor(Matrices.submatrix(total, contrast.coefficients()));
    double[] inverseSds =
        Arrays.stream(contrast.variances(total))
            .map(variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0)
            .toArray();
    double[][] transposed = Matrices.transpose(contrast.functions());
    if (contrast.functions().length == 1 || contrast.weights().length == 1) {
      // A function's values are few enough to draw directly.
      double[][] direct =
          Tabulate.rows(factor, row -> Matrices.flatten(contrast.evaluate(row, transposed)));
      return tails(
          draws, inverseSds, () -> Matrices.combineRows(random.normals(direct.length), direct));
    }
    return tails(
        draws,
        inverseSds,
        () ->
            Matrices.flatten(
                contrast.evaluate(
                    Matrices.combineRows(random.normals(factor.length), factor), transposed)));
  }

  private static double[] tails(int draws, double[] inverseSds, Supplier<double[]> draw) {
    double[] tails = new double[draws];
    for (int d = 0; d < draws; d++) {
      double[] values = draw.get();
      double largest = 0;
      for (int g = 0; g < values.length; g++) {
        double z = Math.abs(values[g]) * inverseSds[g];
        largest = z > largest ? z : largest;
      }
      tails[d] = CriticalValues.pValue(largest, Double.POSITIVE_INFINITY);
    }
    Arrays.sort(tails);
    return tails;
  }

  /**
   * Returns F with F'F = V, through the symmetric root of the correlation. Unlike eigenvectors or a
   * pivoted factor it is continuous in V, so a change of units cannot change the draws.
   */
  static double[][] factor(double[][] covariance) {
    int size = covariance.length;
    if (size > LARGEST_ROOT) {
      return Cholesky.semidefinite(covariance).upper();
    }
    double[] sds = Tabulate.values(size, i -> Math.sqrt(Math.max(covariance[i][i], 0)));
    double[][] correlation = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        correlation[i][j] = sds[i] > 0 && sds[j] > 0 ? covariance[i][j] / sds[i] / sds[j] : 0;
      }
    }
    Eigen eigen = Eigen.of(correlation);
    double[][] root = Matrices.crossProduct(eigen.vectors(), eigen.loadings(size));
    for (double[] row : root) {
      Arrays.setAll(row, j -> row[j] * sds[j]);
    }
    return root;
  }
}
