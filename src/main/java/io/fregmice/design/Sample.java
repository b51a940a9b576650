package io.fregmice.design;

import io.fregmice.linalg.Matrices;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The data of one fit.
 *
 * @param design D, a row per distinct subject
 * @param counts how often each was drawn: a bootstrap sample is not a copy
 * @param responses for a survival model, each one's time and status
 * @param projected (Y − level) B, for a Gaussian response only
 * @param sumOfSquares Σ count (Y − level)², for a Gaussian response only
 * @param varying the columns that vary along the response's grid, with each subject's values
 * @param offsets what is added to η at each point; empty for nothing
 */
public record Sample(
    double[][] design,
    double[] counts,
    double[][] responses,
    double[][] projected,
    double sumOfSquares,
    Map<Integer, double[][]> varying,
    double[][] offsets) {
  /** Returns the sample of a response that is not Gaussian. */
  public static Sample of(double[][] design, double[] counts, double[][] responses) {
    return new Sample(design, counts, responses, new double[0][], 0, Map.of(), new double[0][]);
  }

  public Sample with(double[][] newDesign, Map<Integer, double[][]> newVarying) {
    return new Sample(newDesign, counts, responses, projected, sumOfSquares, newVarying, offsets);
  }

  public Sample withOffsets(double[][] newOffsets) {
    return new Sample(design, counts, responses, projected, sumOfSquares, varying, newOffsets);
  }

  /** Returns the sample with only these design columns. */
  public Sample keep(int[] columns) {
    if (columns.length == design[0].length) {
      return this;
    }
    Map<Integer, double[][]> kept = new TreeMap<>();
    IntStream.range(0, columns.length)
        .forEach(
            a -> Optional.ofNullable(varying.get(columns[a])).ifPresent(rows -> kept.put(a, rows)));
    return with(Matrices.columns(design, columns), kept);
  }
}
