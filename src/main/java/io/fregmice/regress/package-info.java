/**
 * Internal. Penalised fits, REML and covariances. A scalar response is a curve of one point, so one
 * design D ⊗ B and one optimiser serve every model.
 */
@NullMarked
package io.fregmice.regress;

import org.jspecify.annotations.NullMarked;
