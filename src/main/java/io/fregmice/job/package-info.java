/** Turns YAML into validated settings. This package is internal. */
@NullMarked
package io.fregmice.job;

import org.jspecify.annotations.NullMarked;
