package io.fregmice.impute;

import io.fregmice.design.BasisSizes;
import io.fregmice.formula.Formula;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of one variable's imputation model.
 *
 * @param formula its right side, or null for the default
 * @param basis null for the analysis model's sizes
 */
public record ModelChoice(
    @Nullable Formula formula, Method method, boolean presmooth, @Nullable BasisSizes basis)
    implements Serializable {
  public static final ModelChoice DEFAULT = new ModelChoice(null, Method.MODEL, false, null);
}
