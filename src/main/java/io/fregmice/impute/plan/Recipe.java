package io.fregmice.impute.plan;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.latent.margin.Shape;
import io.fregmice.model.term.Designer;

/**
 * What all streams share of one variable's model.
 *
 * @param observed the variable as the model sees it, with a row per subject if it is the subject's
 * @param pve the share of residual variance that a curve's draws keep
 */
public record Recipe(
    Column observed,
    Designer designer,
    DrawPlan plan,
    Method method,
    Shape shape,
    double pve,
    Choices choices) {
  /** Returns the values that may be imputed. */
  public Bounds support() {
    return shape.support();
  }

  /** Whether its variance can depend on predictors. Elsewhere the mean or the donors decide it. */
  public boolean canVary() {
    return canVary(observed.variable(), method, shape);
  }

  static boolean canVary(Variable variable, Method method, Shape shape) {
    return variable.type() == VariableType.CONTINUOUS
        && method != Method.PMM
        && !(shape.type() == MarginType.RESIDUAL && shape.atoms().length > 0);
  }
}
