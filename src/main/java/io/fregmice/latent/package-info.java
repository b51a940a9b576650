/**
 * Draws a variable through its latent normal values, alone or given the response. This package is
 * internal.
 */
@NullMarked
package io.fregmice.latent;

import org.jspecify.annotations.NullMarked;
