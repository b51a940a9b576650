/** Internal. Bases, penalties and principal components. */
@NullMarked
package io.fregmice.smooth;

import org.jspecify.annotations.NullMarked;
