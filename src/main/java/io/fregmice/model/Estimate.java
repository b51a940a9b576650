package io.fregmice.model;

import io.fregmice.model.fit.Balance;
import io.fregmice.model.means.Averages;
import io.fregmice.model.variance.DegreesOfFreedom;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The analysis of one complete data set.
 *
 * @param scores the refits with a block's leading component scores in place of the block
 * @param goodness null unless it was asked for
 * @param balanced the fit under a {@link Balance}, in the layout's own coding; null if it is not
 *     needed
 * @param averages those of each contrast
 */
public record Estimate(
    double[] coefficients,
    double[][] covariance,
    DegreesOfFreedom freedom,
    Map<LeadingComponents, Estimate> scores,
    @Nullable GoodnessOfFit goodness,
    @Nullable Estimate balanced,
    List<Averages> averages)
    implements Serializable {
  Estimate(
      double[] coefficients,
      double[][] covariance,
      DegreesOfFreedom freedom,
      Map<LeadingComponents, Estimate> scores,
      @Nullable GoodnessOfFit goodness) {
    this(coefficients, covariance, freedom, scores, goodness, null, List.of());
  }

  Estimate with(@Nullable Estimate other, List<Averages> means) {
    return new Estimate(coefficients, covariance, freedom, scores, goodness, other, means);
  }

  /** Makes an estimate in which every contrast has these complete-data degrees of freedom. */
  public Estimate(double[] coefficients, double[][] covariance, double df) {
    this(coefficients, covariance, DegreesOfFreedom.of(df), Map.of(), null);
  }
}
