/**
 * Internal. Reading cohorts as people save them. Every format becomes rows of text, which one path
 * then types.
 */
@NullMarked
package io.fregmice.io.read;

import org.jspecify.annotations.NullMarked;
