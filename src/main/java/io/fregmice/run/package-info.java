/**
 * Internal. The work of each command, from files to results, shared by the command line and the
 * Java API.
 */
@NullMarked
package io.fregmice.run;

import org.jspecify.annotations.NullMarked;
