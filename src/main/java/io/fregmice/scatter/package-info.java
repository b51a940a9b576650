/**
 * Models how normal residual curves scatter: along t, between a subject's visits, and when sparse.
 * This package is internal.
 */
@NullMarked
package io.fregmice.scatter;

import org.jspecify.annotations.NullMarked;
