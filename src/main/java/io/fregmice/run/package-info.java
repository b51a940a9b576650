/**
 * Does each command's work, from files to results, for the command line and the Java API. This
 * package is internal.
 */
@NullMarked
package io.fregmice.run;

import org.jspecify.annotations.NullMarked;
