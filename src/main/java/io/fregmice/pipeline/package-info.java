/**
 * Takes a cohort through streams and fits to pooled results, on any scheduler. This package is
 * internal.
 */
@NullMarked
package io.fregmice.pipeline;

import org.jspecify.annotations.NullMarked;
