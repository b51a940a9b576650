package io.fregmice.design;

import io.fregmice.formula.Formula;
import java.io.Serializable;
import java.util.List;

/**
 * A regression as the user states it.
 *
 * @param center variables from which their observed mean is subtracted
 * @param presmooth whether predictor curves are replaced by their smooth principal components
 */
public record Model(
    Formula formula, Family family, BasisSizes basis, List<String> center, boolean presmooth)
    implements Serializable {
  public Model {
    center = List.copyOf(center);
  }

  public Model withFamily(Family other) {
    return new Model(formula, other, basis, center, presmooth);
  }

  /** A survival model's baseline hazard takes the intercept's place. */
  public boolean hasIntercept() {
    return formula.intercept() && family != Family.COX;
  }
}
