/** Internal. Generators, missingness, one replicate, and performance measures. */
@NullMarked
package io.fregmice.simulate;

import org.jspecify.annotations.NullMarked;
