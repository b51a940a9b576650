/**
 * Internal. The chained equations. The chain owns the loop, and each kind of draw is one small
 * class.
 */
@NullMarked
package io.fregmice.impute;

import org.jspecify.annotations.NullMarked;
