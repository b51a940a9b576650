package io.fregmice.model;

import io.fregmice.cohort.Gaps;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Basis;
import io.fregmice.math.spline.BasisType;
import io.fregmice.math.spline.Grid;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * A residual SD that varies severalfold along a curve, as a spline in its logarithm.
 *
 * @param ratio of the largest SD to the smallest
 * @param weights each point's 1/σ²(t), with σ² of mean 1
 */
record UnevenNoise(double ratio, List<Double> weights) {
  private static final int SPLINES = 10;
  private static final double SEVERALFOLD = 3;

  /** No point weighs more than the square of this times another. */
  private static final double GREATEST_RATIO = 1e4;

  /**
   * Returns it, unless the noise is about even.
   *
   * @param sds at each point; zero where there is none
   * @param subjects those behind each, whose chance error in a log ratio is about 1/√subjects
   */
  static Optional<UnevenNoise> of(Grid grid, double[] sds, int subjects) {
    double[] logs =
        Gaps.bridged(
            Arrays.stream(sds).map(sd -> sd > 0 ? Math.log(sd) : Double.NaN).toArray(),
            new double[sds.length]);
    Basis basis = Basis.of(grid, BasisType.PS, SPLINES);
    double[] smooth = Matrices.times(basis.values(), Matrices.combineRows(logs, basis.values()));
    DoubleSummaryStatistics range = Arrays.stream(smooth).summaryStatistics();
    double spread = range.getMax() - range.getMin();
    if (!(spread > Math.log(SEVERALFOLD) + 2 / Math.sqrt(subjects))) {
      return Optional.empty();
    }
    double[] variances =
        Arrays.stream(smooth)
            .map(log -> Math.exp(2 * Math.max(log - range.getMax(), -Math.log(GREATEST_RATIO))))
            .toArray();
    double mean = Matrices.sum(variances) / variances.length;
    return Optional.of(
        new UnevenNoise(
            Math.exp(spread),
            Arrays.stream(variances).mapToObj(variance -> mean / variance).toList()));
  }
}
