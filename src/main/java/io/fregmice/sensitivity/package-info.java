/** Runs the pipeline over a grid of departures from missing at random. This package is internal. */
@NullMarked
package io.fregmice.sensitivity;

import org.jspecify.annotations.NullMarked;
