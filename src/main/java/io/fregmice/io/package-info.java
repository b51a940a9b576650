/**
 * Internal. Places, and the files that are kept there. Its subpackages read cohorts and keep
 * results.
 */
@NullMarked
package io.fregmice.io;

import org.jspecify.annotations.NullMarked;
