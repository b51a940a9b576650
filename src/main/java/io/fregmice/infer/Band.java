package io.fregmice.infer;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.term.Contrast;
import java.io.Serializable;
import java.util.Arrays;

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
  private static final double NEVER = 0.01;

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

  /** Returns the test of that band, without its draws where none of them could matter. */
  static Significance testOfFunctions(
      Pool pool, Contrast functions, Pooled[] values, Inference inference, Randomness random) {
    double[] t = statistics(values);
    double smallest = smallestPValue(t, Tabulate.values(values, inference.intervals()::df));
    // Bonferroni's bound on the chance that any draw passes the largest |t|.
    return values.length > 1 && smallest * values.length * inference.bandDraws() < NEVER
        ? byLargest(t, 0, inference.bandDraws())
        : overFunctions(pool, functions, values, inference, random).test();
  }

  private static Band over(
      Pool pool,
      Contrast simulated,
      Pooled[] values,
      Intervals intervals,
      int draws,
      Randomness random) {
    double[] t = statistics(values);
    double[] dfs = Tabulate.values(values, intervals::df);
    double smallest = smallestPValue(t, dfs);
    if (values.length == 1) {
      return new Band(
          new double[] {intervals.halfWidth(values[0])},
          new Significance(Significance.Kind.T, t[0], smallest));
    }
    double[] maxima = simulatedMaxima(pool.total(), simulated, draws, random);
    double alpha = 1 - intervals.level();
    CriticalValues critical =
        new CriticalValues(
            Math.min(alpha, tailArea(maxima[draws - Math.max(1, (int) (alpha * (draws + 1)))])));
    double[] halfWidths =
        Tabulate.values(values.length, g -> critical.at(dfs[g]) * values[g].standardError());
    int beyond = 0;
    while (beyond < draws && tailArea(maxima[draws - 1 - beyond]) <= smallest) {
      beyond++;
    }
    return new Band(halfWidths, byLargest(t, beyond, draws));
  }

  private static double[] statistics(Pooled[] values) {
    return Tabulate.values(
        values, value -> value.variance() > 0 ? value.estimate() / value.standardError() : 0);
  }

  private static Significance byLargest(double[] t, int beyond, int draws) {
    return new Significance(
        Significance.Kind.MAX_T,
        Arrays.stream(t).map(Math::abs).max().orElse(0),
        (1.0 + beyond) / (draws + 1));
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

  /** Returns simulated maxima of |Z|, in increasing order. */
  private static double[] simulatedMaxima(
      double[][] total, Contrast contrast, int draws, Randomness random) {
    if (contrast.along().isEmpty() && contrast.weights().length < contrast.columns().length) {
      // Its own functions are fewer than those of its columns, so they are drawn instead.
      double[][] map = contrast.toRows();
      return simulatedMaxima(
          Matrices.multiply(
              Matrices.multiply(map, Matrices.submatrix(total, contrast.coefficients())),
              Matrices.transpose(map)),
          contrast.ofRows(),
          draws,
          random);
    }
    double[] variances = contrast.variances(total);
    double[][][] standardising = new double[contrast.functions().length][][];
    for (int t = 0; t < standardising.length; t++) {
      double[][] weights = contrast.weightsAt(t);
      for (int s = 0; s < weights.length; s++) {
        double variance = variances[s * standardising.length + t];
        weights[s] = Matrices.scaled(variance > 0 ? 1 / Math.sqrt(variance) : 0, weights[s]);
      }
      standardising[t] = weights;
    }
    double[] maxima = new SimulatedMaxima(total, contrast, standardising).ofEntries(draws, random);
    Arrays.sort(maxima);
    return maxima;
  }

  private static double tailArea(double maximum) {
    return CriticalValues.pValue(maximum, Double.POSITIVE_INFINITY);
  }
}
