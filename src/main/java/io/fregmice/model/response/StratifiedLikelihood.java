package io.fregmice.model.response;

import io.fregmice.math.linear.Matrices;
import io.fregmice.model.likelihood.Newton;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.likelihood.Sums;
import java.util.Arrays;
import java.util.List;

/** Cox's partial likelihood is a product over strata, each with a baseline hazard of its own. */
record StratifiedLikelihood(List<CoxLikelihood> strata) implements Newton.Objective {
  static StratifiedLikelihood of(Sample sample) {
    return new StratifiedLikelihood(
        Arrays.stream(sample.followUp().strata())
            .map(rows -> new CoxLikelihood(sample.select(rows)))
            .toList());
  }

  private static Newton.Point merged(List<Newton.Point> parts) {
    return new Newton.Point(
        parts.get(0).coefficients(),
        parts.stream().map(Newton.Point::sums).reduce(Sums::merge).orElseThrow(),
        inverse ->
            parts.stream()
                .map(part -> part.curvature().apply(inverse))
                .reduce(Newton.Curvature::merge)
                .orElseThrow());
  }

  @Override
  public Newton.Point start(double[] penalty) {
    return merged(strata.stream().map(own -> own.start(penalty)).toList());
  }

  @Override
  public Newton.Point at(double[] coefficients) {
    return merged(strata.stream().map(own -> own.at(coefficients)).toList());
  }

  @Override
  public double longestMove(double[] change) {
    return strata.stream().mapToDouble(own -> own.longestMove(change)).max().orElse(0);
  }

  @Override
  public boolean worsensNone(double[] change, double slack) {
    return strata.stream().allMatch(own -> own.worsensNone(change, slack));
  }

  @Override
  public boolean fitsPerfectly(double[] coefficients) {
    return false;
  }

  @Override
  public double[] typicalInformation() {
    return strata.stream()
        .map(CoxLikelihood::typicalInformation)
        .reduce(Matrices::sum)
        .orElseThrow();
  }
}
