/**
 * Weighs a predictor's candidates by the analysis model, so that its draws are compatible with it.
 * This package is internal.
 */
@NullMarked
package io.fregmice.outcome;

import org.jspecify.annotations.NullMarked;
