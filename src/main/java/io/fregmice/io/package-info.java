/**
 * Reaches files wherever Hadoop can, and fingerprints, decodes and packs their bytes. This package
 * is internal.
 */
@NullMarked
package io.fregmice.io;

import org.jspecify.annotations.NullMarked;
