package io.fregmice.model.response;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.spline.Basis;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.likelihood.LeastSquares;
import io.fregmice.model.likelihood.Likelihood;
import io.fregmice.model.likelihood.Sample;
import java.util.List;
import java.util.function.UnaryOperator;

/** y ~ N(η, φ). */
final class Gaussian extends ExponentialFamily {
  @Override
  public Link link() {
    return Link.IDENTITY;
  }

  @Override
  double deviance(double y, double eta, double mean) {
    return (y - mean) * (y - mean);
  }

  @Override
  double weightSlope(double mean) {
    return 0;
  }

  @Override
  double start(double y) {
    return y;
  }

  @Override
  public boolean isLeastSquares() {
    return true;
  }

  @Override
  public boolean statesVariance() {
    return false;
  }

  @Override
  public Likelihood likelihood(Sample sample, Basis basis, double[][] gram) {
    return LeastSquares.of(sample, basis, gram);
  }

  @Override
  public List<String> readings(
      Formula formula, Cohort cohort, double dispersion, UnaryOperator<String> label) {
    return List.of();
  }
}
