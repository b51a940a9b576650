package io.fregmice.model.response;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.NegativeBinomial;
import io.fregmice.math.probability.Randomness;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.likelihood.FollowUp;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** y ~ Poisson(μ), with log μ = η. */
class Poisson extends ExponentialFamily {
  @Override
  public Link link() {
    return Link.LOG;
  }

  @Override
  public Optional<String> ratio() {
    return Optional.of("rate");
  }

  @Override
  double deviance(double y, double eta, double mean) {
    return 2 * (mean - y + (y > 0 ? y * (Math.log(y) - eta) : 0));
  }

  @Override
  double weightSlope(double mean) {
    return mean;
  }

  @Override
  double start(double y) {
    return Math.log(y + 0.1);
  }

  @Override
  public int end(double value) {
    return value == 0 ? -1 : 0;
  }

  @Override
  public double draw(double mean, Randomness random) {
    return random.poisson(mean);
  }

  @Override
  public boolean allowsOverdispersion() {
    return true;
  }

  @Override
  public Optional<String> nonlinearResponse() {
    return Optional.of("counts");
  }

  @Override
  public Density density(double[] responses, FollowUp followUp, double[][] eta, double[] counts) {
    // Negative binomial, since counts that vary more than Poisson's would otherwise say too much.
    double alpha =
        NegativeBinomial.dispersion(
            responses, Tabulate.values(eta, own -> Math.exp(own[0])), counts);
    return (row, own) ->
        responses[row] * own[0]
            - (responses[row] + 1 / alpha) * Math.log1p(alpha * Math.exp(own[0]));
  }

  @Override
  public List<String> readings(
      Formula formula, Cohort cohort, double dispersion, UnaryOperator<String> label) {
    String rates = "Coefficients are log rates.";
    return dispersion > 1
        ? List.of(
            rates,
            "The counts have "
                + Words.rounded(dispersion)
                + " times a Poisson's variance, which the standard errors allow for.")
        : List.of(rates);
  }
}
