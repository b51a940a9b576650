/**
 * Keeps derived variables and exact relations true while their parts are drawn. This package is
 * internal.
 */
@NullMarked
package io.fregmice.relation;

import org.jspecify.annotations.NullMarked;
