/** Internal. Functional Rubin's rules, bands, tests and predictions. */
@NullMarked
package io.fregmice.pool;

import org.jspecify.annotations.NullMarked;
