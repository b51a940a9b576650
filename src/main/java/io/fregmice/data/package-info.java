/**
 * Holds a cohort, with its variables, grids and gaps, and the errors, events and seeds of a run.
 * This package is internal.
 */
@NullMarked
package io.fregmice.data;

import org.jspecify.annotations.NullMarked;
