/**
 * Ties a variable that is not normal to a latent normal one, by a monotone function. This package
 * is internal.
 */
@NullMarked
package io.fregmice.margin;

import org.jspecify.annotations.NullMarked;
