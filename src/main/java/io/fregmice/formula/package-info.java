/** Internal. From formula text to design columns. */
@NullMarked
package io.fregmice.formula;

import org.jspecify.annotations.NullMarked;
