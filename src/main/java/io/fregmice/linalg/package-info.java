/** Internal. The few dense operations that everything else uses. A matrix is an array of rows. */
@NullMarked
package io.fregmice.linalg;

import org.jspecify.annotations.NullMarked;
