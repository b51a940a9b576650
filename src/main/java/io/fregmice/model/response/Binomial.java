package io.fregmice.model.response;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.formula.Formula;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** y ~ Bernoulli(μ), with log(μ/(1 − μ)) = η. */
final class Binomial extends ExponentialFamily {
  @Override
  public Link link() {
    return Link.LOGIT;
  }

  @Override
  public void check(Column response) {
    if (response.variable().type() != VariableType.BINARY) {
      throw unsuited(
          response,
          "Binomial needs two values; change the family or variables."
              + response.name()
              + ".type.");
    }
  }

  @Override
  public Optional<String> ratio() {
    return Optional.of("odds");
  }

  @Override
  double deviance(double y, double eta, double mean) {
    return 2 * (Math.max(eta, 0) - y * eta - Math.log(eta > 0 ? mean : 1 - mean));
  }

  @Override
  double weightSlope(double mean) {
    return mean * (1 - mean) * (1 - 2 * mean);
  }

  @Override
  double start(double y) {
    return Math.log((y + 0.5) / (1.5 - y));
  }

  @Override
  public int end(double value) {
    return value == 0 ? -1 : value == 1 ? 1 : 0;
  }

  @Override
  public double draw(double mean, Randomness random) {
    return random.bernoulli(mean);
  }

  @Override
  public List<String> readings(
      Formula formula, Cohort cohort, double dispersion, UnaryOperator<String> label) {
    Variable response = cohort.variable(formula.response());
    return List.of(
        "Coefficients are log odds of "
            + label.apply(response.name())
            + " = "
            + response.label(response.outcome(true))
            + " against "
            + response.label(response.outcome(false))
            + ".");
  }
}
