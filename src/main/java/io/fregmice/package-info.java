/**
 * The public Java API: {@link io.fregmice.Fregmice}, {@link io.fregmice.Data}, {@link
 * io.fregmice.Results} and {@link io.fregmice.SparkFregmice}. Every subpackage is internal, and may
 * change in any release.
 */
@NullMarked
package io.fregmice;

import org.jspecify.annotations.NullMarked;
