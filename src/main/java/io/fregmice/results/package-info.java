/** Writes the files of results, and opens them again. This package is internal. */
@NullMarked
package io.fregmice.results;

import org.jspecify.annotations.NullMarked;
