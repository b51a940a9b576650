/** Makes a cohort of a table: its ids, variables, grids and gaps. This package is internal. */
@NullMarked
package io.fregmice.read;

import org.jspecify.annotations.NullMarked;
