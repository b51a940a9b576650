package io.fregmice.spark;

import io.fregmice.io.Packing;
import io.fregmice.pipeline.Scheduler;
import io.fregmice.pipeline.Work;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Tasks submitted as a series of Spark jobs, each about as wide as the cluster. Later waves queue
 * behind the first, so no core waits at a barrier, while the driver saves and merges finished
 * results in order. Executors write nothing, so retries and speculation are harmless.
 */
final class Waves<I extends Serializable, O extends Serializable> implements Scheduler.Results<O> {
  private static final int IN_FLIGHT = 3;

  private final JavaSparkContext context;
  private final Work<I, O> work;
  private final Supplier<Optional<I>> inputs;
  private final IntSupplier slots;
  private final Broadcast<Task.Shared> shared;
  private final Deque<JavaFutureAction<List<byte[]>>> running = new ArrayDeque<>();
  private final Deque<byte[]> finished = new ArrayDeque<>();

  Waves(
      JavaSparkContext context, Work<I, O> work, Supplier<Optional<I>> inputs, IntSupplier slots) {
    this.context = context;
    this.work = work;
    this.inputs = inputs;
    this.slots = slots;
    shared = context.broadcast(new Task.Shared(work));
    refill();
  }

  private void refill() {
    while (running.size() < IN_FLIGHT) {
      List<I> wave =
          Stream.generate(inputs)
              .limit(slots.getAsInt())
              .takeWhile(Optional::isPresent)
              .map(Optional::orElseThrow)
              .toList();
      if (wave.isEmpty()) {
        return;
      }
      running.add(submit(wave));
    }
  }

  /**
   * Names the job and its stage, and then puts back the names of a caller who shares the thread.
   */
  private JavaFutureAction<List<byte[]>> submit(List<I> wave) {
    String name = "fregmice: " + work.describe(wave);
    Map<String, String> properties =
        Map.of(
            "spark.job.description",
            name,
            "callSite.short",
            name,
            "spark.job.interruptOnCancel",
            "true");
    Map<String, @Nullable String> before = new HashMap<>();
    properties.forEach(
        (key, value) -> {
          before.put(key, context.getLocalProperty(key));
          context.setLocalProperty(key, value);
        });
    try {
      return context
          .parallelize(wave.stream().map(Packing::pack).toList(), wave.size())
          .map(new Task(shared))
          .collectAsync();
    } finally {
      before.forEach(context::setLocalProperty);
    }
  }

  @Override
  public Optional<O> next() {
    if (finished.isEmpty()) {
      refill();
      if (running.isEmpty()) {
        return Optional.empty();
      }
      finished.addAll(await(running.element()));
      running.poll();
      refill();
    }
    return Optional.of(Task.result(finished.remove()));
  }

  private static List<byte[]> await(Future<List<byte[]>> wave) {
    try {
      return wave.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the run was interrupted");
    } catch (ExecutionException e) {
      throw new IllegalStateException("Spark could not finish a task", e.getCause());
    }
  }

  @Override
  public void close() {
    running.forEach(wave -> wave.cancel(true));
    if (!context.sc().isStopped()) {
      shared.unpersist(false);
    }
  }
}
