package io.fregmice.model.response;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.likelihood.FollowUp;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * log E(y) = η, for any y that is never negative. Poisson's equations estimate it whatever the
 * variance is (Gourieroux, Monfort and Trognon 1984). For a binary y it gives ratios of risks (Zou
 * 2004).
 */
final class LogLinear extends Poisson {
  /** The model can give a risk over 1, and a row without the event must stay possible there. */
  private static final double GREATEST_RISK = 0.95;

  @Override
  public String name() {
    return "log-linear";
  }

  @Override
  public void check(Column response) {
    super.check(response);
    double least = response.range()[0];
    if (least < 0 && response.variable().type() != VariableType.BINARY) {
      throw new InputException(
          "analysis.family",
          "poisson needs a response that is never negative, and "
              + response.name()
              + " has the value "
              + Words.exact(least),
          "Correct it, list it in data.missing, or use gaussian.");
    }
  }

  @Override
  public boolean allowsOverdispersion() {
    return false;
  }

  @Override
  public boolean statesVariance() {
    return false;
  }

  @Override
  public Optional<String> nonlinearResponse() {
    return Optional.of("a response on the log scale");
  }

  @Override
  public Density density(double[] responses, FollowUp followUp, double[][] eta, double[] counts) {
    if (Arrays.stream(responses).allMatch(y -> y == 0 || y == 1)) {
      return (row, own) -> {
        double risk = Math.min(Math.exp(own[0]), GREATEST_RISK);
        return responses[row] == 1 ? Math.log(risk) : Math.log1p(-risk);
      };
    }
    RelativeErrors errors = new RelativeErrors(responses, Matrices.column(eta, 0), counts);
    return (row, own) -> errors.logDensity(responses[row], own[0]);
  }

  @Override
  public List<String> readings(
      Formula formula, Cohort cohort, double dispersion, UnaryOperator<String> label) {
    Variable response = cohort.variable(formula.response());
    return List.of(
        response.type() == VariableType.BINARY
            ? "Coefficients are log ratios of the risk of "
                + label.apply(response.name())
                + " = "
                + response.label(response.outcome(true))
                + "."
            : "Coefficients are log ratios of the mean of " + label.apply(response.name()) + ".");
  }
}
