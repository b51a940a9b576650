/** Parses model formulas and arithmetic expressions. This package is internal. */
@NullMarked
package io.fregmice.formula;

import org.jspecify.annotations.NullMarked;
