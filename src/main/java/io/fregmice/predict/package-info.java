/** Predicts new rows, and cross-validates those predictions. Internal. */
@NullMarked
package io.fregmice.predict;

import org.jspecify.annotations.NullMarked;
