package io.fregmice.infer;

import io.fregmice.cohort.Bounds;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A contrast, pooled.
 *
 * @param range within which a mean lies
 * @param test that all its comparisons are zero, at every point
 */
public record ContrastResult(
    String name,
    String variable,
    boolean ratio,
    Bounds range,
    List<MarginalContrast.Series> means,
    List<MarginalContrast.Series> comparisons,
    Significance test) {
  /** A mean or a comparison at one point, on the response's scale. */
  public record Line(
      String label,
      String by,
      String outcome,
      double t,
      double estimate,
      double standardError,
      double df,
      double low,
      double high,
      double bandLow,
      double bandHigh,
      double pValue) {}

  /** Returns a mean's lines. Their intervals are cut to the range that a mean can have. */
  public List<Line> ofMean(MarginalContrast.Series mean, Intervals intervals) {
    return lines(mean, intervals, range::clamp, false);
  }

  /** Returns a comparison's lines. A ratio's standard error is the delta method's. */
  public List<Line> ofComparison(MarginalContrast.Series comparison, Intervals intervals) {
    return lines(comparison, intervals, ratio ? Math::exp : value -> value, ratio);
  }

  public List<Line> meanLines(Intervals intervals) {
    return means.stream().flatMap(mean -> ofMean(mean, intervals).stream()).toList();
  }

  public List<Line> comparisonLines(Intervals intervals) {
    return comparisons.stream().flatMap(each -> ofComparison(each, intervals).stream()).toList();
  }

  private static List<Line> lines(
      MarginalContrast.Series series,
      Intervals intervals,
      DoubleUnaryOperator scale,
      boolean logarithm) {
    return IntStream.range(0, series.t().length)
        .mapToObj(
            g -> {
              Pooled value = series.values()[g];
              double estimate = value.estimate();
              double known = Double.isNaN(estimate) ? Double.NaN : 1;
              double half = intervals.halfWidth(value);
              return new Line(
                  series.label(),
                  series.by(),
                  series.outcome(),
                  series.t()[g],
                  scale.applyAsDouble(estimate),
                  (logarithm ? Math.exp(estimate) : known) * value.standardError(),
                  known * intervals.df(value),
                  scale.applyAsDouble(estimate - half),
                  scale.applyAsDouble(estimate + half),
                  scale.applyAsDouble(estimate - series.bands()[g]),
                  scale.applyAsDouble(estimate + series.bands()[g]),
                  known * intervals.pValue(value));
            })
        .toList();
  }
}
