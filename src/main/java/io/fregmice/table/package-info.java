/** Reads text, xlsx and Parquet files as a header and rows of cells. This package is internal. */
@NullMarked
package io.fregmice.table;

import org.jspecify.annotations.NullMarked;
