package io.fregmice.pipeline.scheduler;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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

  /**
   * Runs one or more tasks, and returns their states merged along a {@link MergeTree}.
   *
   * @param outputs hears each task's output and its number from 0, in the order of the inputs
   */
  default <I extends Serializable, O extends Serializable, S extends Mergeable<S>> S reduce(
      Work<I, Partial<O, S>> work, Supplier<Optional<I>> inputs, ObjIntConsumer<O> outputs) {
    MergeTree<S> tree = new MergeTree<>();
    try (Results<Partial<O, S>> results = run(work, inputs)) {
      for (int task = 0; ; task++) {
        Optional<Partial<O, S>> result = results.next();
        if (result.isEmpty()) {
          return tree.total();
        }
        outputs.accept(result.get().output(), task);
        tree.add(task, result.get().state());
      }
    }
  }

  /** Runs so many tasks, and hands on each one's output and number, in order. */
  default <I extends Serializable, O extends Serializable> void each(
      Work<I, O> work, int count, IntFunction<I> input, ObjIntConsumer<O> outputs) {
    if (count == 0) {
      return;
    }
    PrimitiveIterator.OfInt waiting = IntStream.range(0, count).iterator();
    try (Results<O> results =
        run(
            work,
            () ->
                waiting.hasNext() ? Optional.of(input.apply(waiting.next())) : Optional.empty())) {
      for (int task = 0; task < count; task++) {
        outputs.accept(results.next().orElseThrow(), task);
      }
    }
  }

  /** The same, where the outputs are small enough to keep. */
  default <I extends Serializable, O extends Serializable> List<O> all(
      Work<I, O> work, int count, IntFunction<I> input) {
    List<O> outputs = new ArrayList<>();
    each(work, count, input, (output, task) -> outputs.add(output));
    return outputs;
  }

  /** Returns how many tasks can run at once. */
  int slots();

  /** Refuses work that an executor has no room for. */
  void requireMemory(double sharedBytes, double bytesPerTask);

  /** Returns where the tasks ran, for the manifest. */
  Map<String, String> describe();
}
