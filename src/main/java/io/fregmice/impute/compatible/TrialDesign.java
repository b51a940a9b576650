package io.fregmice.impute.compatible;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.impute.latent.effects.LevelEffects;
import io.fregmice.math.linear.Matrices;
import io.fregmice.model.term.Designer;
import org.jspecify.annotations.Nullable;

/**
 * The response's model at trial predictors: each row's design, and its residual SD.
 *
 * @param data whose rows change in place
 * @param sds null where they are equal
 * @param effects null where there are none
 */
record TrialDesign(
    Designer designer,
    Cohort data,
    VarianceModel variance,
    VarianceModel.@Nullable Sds sds,
    LevelEffects.@Nullable Drawn effects) {
  double[][] rows(int[] rowIds) {
    return designer.design(data, rowIds).matrix();
  }

  double[] sds(int... rowIds) {
    return sds == null ? Matrices.filled(rowIds.length, 1) : sds.of(data, rowIds);
  }

  /** Whether the response's density is a normal one in a predictor. */
  boolean isNormalIn(String predictor) {
    return effects == null && designer.layout().isLinearIn(predictor) && !variance.uses(predictor);
  }
}
