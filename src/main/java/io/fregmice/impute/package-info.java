/**
 * Runs the chained equations. The chain owns the loop, and a model only fits and draws. This
 * package is internal.
 */
@NullMarked
package io.fregmice.impute;

import org.jspecify.annotations.NullMarked;
