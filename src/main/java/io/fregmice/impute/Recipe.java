package io.fregmice.impute;

import io.fregmice.data.Clusters;
import io.fregmice.data.Column;
import io.fregmice.design.Designer;
import io.fregmice.latent.SparseCurves;
import io.fregmice.margin.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What all streams share of one variable's model.
 *
 * @param observed the variable as the model sees it, with a row per subject if it is the subject's
 * @param clusters of those rows
 * @param sparse null unless the observed points alone are fitted
 * @param pve the share of residual variance that a curve's draws keep
 */
record Recipe(
    Column observed,
    Clusters clusters,
    Designer designer,
    Method method,
    Shape shape,
    @Nullable SparseCurves sparse,
    double pve,
    Choices choices) {}
