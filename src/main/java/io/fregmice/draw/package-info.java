/**
 * Defines a draw as a fitted distribution, and holds the draws that need no latent values. This
 * package is internal.
 */
@NullMarked
package io.fregmice.draw;

import org.jspecify.annotations.NullMarked;
