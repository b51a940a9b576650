/** Splits a cohort into shards, so that no process holds all its curves. Internal. */
@NullMarked
package io.fregmice.pipeline.shard;

import org.jspecify.annotations.NullMarked;
