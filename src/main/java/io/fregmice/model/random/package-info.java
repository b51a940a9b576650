/**
 * Random effects: their sparse design, and the restricted likelihood of their variances. Internal.
 */
@NullMarked
package io.fregmice.model.random;

import org.jspecify.annotations.NullMarked;
