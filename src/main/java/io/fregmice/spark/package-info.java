/**
 * Internal. Broadcast, one task per stream or batch of replicates, and results in a fixed order.
 */
@NullMarked
package io.fregmice.spark;

import org.jspecify.annotations.NullMarked;
