package io.fregmice.model.response;

import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.message.InputException;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import org.jspecify.annotations.Nullable;

/** The response models, by the names that job files give them. */
public enum Family {
  GAUSSIAN(new Gaussian()),
  BINOMIAL(new Binomial()),
  POISSON(new Poisson()),
  COX(new Cox()),
  QUASIPOISSON(new LogLinear()),
  ORDINAL(new ProportionalOdds()),
  MULTINOMIAL(new Multinomial());

  @SuppressWarnings("ImmutableEnumChecker") // No response model has state.
  private final ResponseModel model;

  Family(ResponseModel model) {
    this.model = model;
  }

  public ResponseModel model() {
    return model;
  }

  /** Returns the family of the regressions by which a type of variable is imputed. */
  public static Family of(VariableType type) {
    return switch (type) {
      case CONTINUOUS, ORDINAL -> GAUSSIAN;
      case BINARY, CATEGORICAL -> BINOMIAL;
      case COUNT -> POISSON;
    };
  }

  /** Whether it has a log link, and so takes whole numbers for counts. */
  public boolean isPoisson() {
    return this == POISSON || this == QUASIPOISSON;
  }

  /** Returns the family of a formula with this response, unless the job asks for one. */
  public static Family of(Formula formula, Variable response, @Nullable Family asked) {
    boolean survival = formula.is(Call.Kind.SURVIVAL, formula.response());
    if (asked != null && survival != asked.model.hasBaseline()) {
      throw new InputException(
          "analysis.family",
          "cox goes with a response such as Surv(time, status), and no other family does",
          "Remove the key.");
    }
    if (asked != null) {
      return !asked.isPoisson()
          ? asked
          : response.type() == VariableType.COUNT ? POISSON : QUASIPOISSON;
    } else if (response.levels().size() > 2) {
      return response.type() == VariableType.ORDINAL ? ORDINAL : MULTINOMIAL;
    }
    return survival ? COX : of(response.type());
  }
}
