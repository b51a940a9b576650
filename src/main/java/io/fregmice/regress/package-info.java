/**
 * Fits penalised regressions by REML, and gives their covariances. A scalar response is a curve of
 * one point, so one design D ⊗ B and one optimiser serve every model. This package is internal.
 */
@NullMarked
package io.fregmice.regress;

import org.jspecify.annotations.NullMarked;
