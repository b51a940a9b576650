/**
 * Lays a model out as a list of term blocks, and builds its design from data. Only a block knows
 * what kind of term it is. This package is internal.
 */
@NullMarked
package io.fregmice.design;

import org.jspecify.annotations.NullMarked;
