package io.fregmice.impute.plan;

import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.BasisSizes;
import java.io.Serializable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of one variable's imputation model. Null leaves a thing to the defaults.
 *
 * @param formula its right side
 * @param sparse whether a curve is modelled by its observed points alone
 * @param compatible whether a predictor is drawn through the analysis model
 * @param banded whether a curve's residuals are smooth components and Markov noise
 */
public record ModelChoice(
    @Nullable Formula formula,
    Method method,
    boolean presmooth,
    @Nullable BasisSizes basis,
    @Nullable MarginType margin,
    @Nullable Boolean sparse,
    @Nullable Boolean compatible,
    @Nullable Boolean banded)
    implements Serializable {
  public static final ModelChoice DEFAULT =
      new ModelChoice(null, Method.MODEL, false, null, null, null, null, null);

  ModelChoice asBanded() {
    return new ModelChoice(formula, method, presmooth, basis, margin, sparse, compatible, true);
  }

  /** Returns it with the kind of draw that was planned. */
  ModelChoice as(Choices planned) {
    return new ModelChoice(
        formula,
        method,
        presmooth,
        basis,
        planned.margin(),
        planned.sparse(),
        planned.compatible(),
        planned.banded());
  }

  ModelChoice with(UnaryOperator<Formula> change) {
    return new ModelChoice(
        formula == null ? null : change.apply(formula),
        method,
        presmooth,
        basis,
        margin,
        sparse,
        compatible,
        banded);
  }

  ModelChoice renamed(UnaryOperator<String> rename) {
    return with(own -> own.renamed(rename));
  }
}
