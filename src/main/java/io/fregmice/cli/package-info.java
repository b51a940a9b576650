/**
 * Parses the command line and prints to the terminal. The commands, flags and exit statuses are
 * public. This package is internal.
 */
@NullMarked
package io.fregmice.cli;

import org.jspecify.annotations.NullMarked;
