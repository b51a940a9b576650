/** Internal. The page: its data are gathered here, and drawn in the browser by d3. */
@NullMarked
package io.fregmice.report;

import org.jspecify.annotations.NullMarked;
