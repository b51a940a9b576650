/**
 * Pools fits by functional Rubin's rules, into bands, tests and predictions. This package is
 * internal.
 */
@NullMarked
package io.fregmice.pool;

import org.jspecify.annotations.NullMarked;
