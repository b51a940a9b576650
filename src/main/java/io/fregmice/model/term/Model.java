package io.fregmice.model.term;

import io.fregmice.cohort.VariableType;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.response.Family;
import io.fregmice.model.response.ResponseModel;
import java.io.Serializable;
import java.util.List;

/**
 * A regression: what the user states of it, and what the data added.
 *
 * @param center variables from which their observed mean is subtracted
 * @param presmooth whether predictor curves are replaced by their smooth principal components
 * @param shards the number of like cohorts that are each imputed by such a model
 */
public record Model(
    Formula formula,
    Family family,
    BasisSizes basis,
    List<String> center,
    boolean presmooth,
    List<Bend> bends,
    Adaptation adaptation,
    int shards)
    implements Serializable {
  /** Makes the model as the user states it. */
  public Model(
      Formula formula, Family family, BasisSizes basis, List<String> center, boolean presmooth) {
    this(formula, family, basis, center, presmooth, List.of(), Adaptation.NONE, 1);
  }

  public Model {
    center = List.copyOf(center);
  }

  public ResponseModel responseModel() {
    return family.model();
  }

  /** Returns the same terms, fitted by least squares. */
  public Model linear() {
    return new Model(
        formula,
        Family.of(VariableType.CONTINUOUS),
        basis,
        center,
        presmooth,
        bends,
        adaptation,
        shards);
  }

  public Model with(Formula other) {
    return new Model(other, family, basis, center, presmooth, bends, adaptation, shards);
  }

  public Model with(Adaptation other) {
    return new Model(formula, family, basis, center, presmooth, bends, other, shards);
  }

  public Model inShards(int count) {
    return new Model(formula, family, basis, center, presmooth, bends, adaptation, count);
  }

  /** Returns the number of splines along a curve response. */
  public int splines() {
    return adaptation.splines() > 0 ? adaptation.splines() : basis.forResponse();
  }

  /** A survival model's baseline hazard takes the intercept's place. */
  public boolean hasIntercept() {
    return formula.intercept() && !responseModel().hasBaseline();
  }
}
