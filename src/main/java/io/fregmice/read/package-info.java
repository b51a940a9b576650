/** Reads cohorts as people save them. This package is internal. */
@NullMarked
package io.fregmice.read;

import org.jspecify.annotations.NullMarked;
