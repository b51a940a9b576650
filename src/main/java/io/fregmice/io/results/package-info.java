/** Internal. The files of results: writing them, and opening them again. */
@NullMarked
package io.fregmice.io.results;

import org.jspecify.annotations.NullMarked;
