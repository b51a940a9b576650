/**
 * Internal. The commands. Their names, flags and exit statuses are public; these classes are not.
 */
@NullMarked
package io.fregmice.cli;

import org.jspecify.annotations.NullMarked;
