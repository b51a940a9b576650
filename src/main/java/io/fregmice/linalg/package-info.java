/** Multiplies and factors dense matrices, each an array of rows. This package is internal. */
@NullMarked
package io.fregmice.linalg;

import org.jspecify.annotations.NullMarked;
