package io.fregmice.pipeline;

import io.fregmice.impute.Imputation;
import io.fregmice.impute.diagnostics.Trace;
import io.fregmice.message.Events;
import io.fregmice.pipeline.shard.Parcel;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** Follows the tasks of a sharded cohort from outside: to save them, or to show progress. */
public interface ShardListener {
  ShardListener NOBODY = new ShardListener() {};

  /** What one stream drew in one shard. */
  @SuppressWarnings("serial") // The list is serializable.
  record Drawn(Parcel<Imputation> imputation, List<Trace> traces, Events events)
      implements Serializable {}

  /** Returns what an earlier attempt drew. Shards count from 0, and streams from 1. */
  default Optional<Drawn> recall(int shard, int stream) {
    return Optional.empty();
  }

  /** Hears how many tasks are left to compute. */
  default void starting(int fresh, int streams) {}

  /** Hears each task that was computed. */
  default void finished(int shard, int stream, Drawn drawn) {}

  /** Hears the imputation of each shard by a batch of streams, which come after so many. */
  default void imputed(int done, List<List<Parcel<Imputation>>> imputations) {}

  /** Hears how many of the streams have been fitted. */
  default void fitted(int done, int streams) {}
}
