/** Gathers the data of the page, which d3 draws in the browser. This package is internal. */
@NullMarked
package io.fregmice.report;

import org.jspecify.annotations.NullMarked;
