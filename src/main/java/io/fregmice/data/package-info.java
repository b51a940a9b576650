/** Internal. Grids, variables, a cohort and its gaps; and the errors, events and seeds of a run. */
@NullMarked
package io.fregmice.data;

import org.jspecify.annotations.NullMarked;
