package io.fregmice.pipeline;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Runs tasks somewhere. */
public interface Scheduler {
  /** Results in the order of their inputs, whatever order they were made in. */
  interface Results<O> extends AutoCloseable {
    /** Waits for the next result; nothing when the inputs have run out. */
    Optional<O> next();

    /** Cancels the tasks that are still running. */
    @Override
    void close();
  }

  /** Starts the work. Inputs are drawn only a little ahead of the results, to bound memory. */
  <I extends Serializable, O extends Serializable> Results<O> run(
      Work<I, O> work, Supplier<Optional<I>> inputs);

  /** Returns how many tasks can run at once. */
  int slots();

  /** Refuses work that an executor has no room for. */
  void requireMemory(double sharedBytes, double bytesPerTask);

  /** Returns where the tasks ran, for the manifest. */
  Map<String, String> describe();
}
