/**
 * Generates cohorts with known truths, and measures how the methods do on them. This package is
 * internal.
 */
@NullMarked
package io.fregmice.simulate;

import org.jspecify.annotations.NullMarked;
