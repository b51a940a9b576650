package io.fregmice.pipeline;

import java.util.List;
import java.util.Optional;

/** Follows a pipeline's streams from outside: to save them, show progress, or keep samples. */
public interface StreamListener {
  /** Returns a stream's result if it is known from an earlier attempt. */
  default Optional<StreamResult> recall(int stream) {
    return Optional.empty();
  }

  /** Hears which of so many streams are left to compute. */
  default void starting(List<Integer> fresh, int count) {}

  /** Hears every stream, recalled or computed, in order from 1. */
  void finished(int stream, StreamResult result);
}
