/**
 * The parts of a residual that belong to nested or crossed levels, with random slopes. Internal.
 */
@NullMarked
package io.fregmice.impute.latent.effects;

import org.jspecify.annotations.NullMarked;
