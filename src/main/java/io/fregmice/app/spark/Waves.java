package io.fregmice.app.spark;

import io.fregmice.files.Packing;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.Work;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;

/**
 * Tasks submitted as a series of Spark jobs, each as wide as the cluster is at that moment. Later
 * waves queue behind the first, so no core waits at a barrier while the driver saves finished
 * outputs in order. Executors write no results, so retries and speculation are harmless.
 *
 * <p>Under a {@link ResultLimit} each task is a job, since no output's size is known beforehand.
 */
final class Waves<I extends Serializable, O extends Serializable> implements Scheduler.Results<O> {
  /** A larger input is broadcast, since spark.rpc.message.maxSize may be as little as 1 MB. */
  private static final int LARGEST_INLINE = 256 << 10;

  private record Wave(Future<List<byte[]>> outputs, int size, Task task) {}

  private final JavaSparkContext context;
  private final Capacity capacity;
  private final Work<I, ?> work;
  private final Supplier<Optional<I>> inputs;
  private final boolean reducing;
  private final boolean limited;
  private final LongAccumulator unfused;
  private final Broadcast<Task.Shared> shared;
  private final Deque<Wave> running = new ArrayDeque<>();
  private final Deque<byte[]> finished = new ArrayDeque<>();
  private final List<JavaRDD<byte[]>> kept = new ArrayList<>();
  private final List<Broadcast<byte[]>> parcels = new ArrayList<>();
  private int submitted;
  private int unfinished;

  /**
   * Prepares the work, which starts when its first output is asked for.
   *
   * @param reducing whether the work makes Partials, whose states stay with the executors
   * @param unfused see {@link Task}
   */
  Waves(
      JavaSparkContext context,
      Capacity capacity,
      Work<I, ?> work,
      Supplier<Optional<I>> inputs,
      boolean reducing,
      LongAccumulator unfused) {
    this.unfused = unfused;
    this.context = context;
    this.capacity = capacity;
    this.work = work;
    this.inputs = inputs;
    this.reducing = reducing;
    limited = ResultLimit.holds(context);
    shared = context.broadcast(new Task.Shared(work));
  }

  private int width() {
    return limited ? 1 : capacity.slots();
  }

  private void refill() {
    for (int width = width();
        running.isEmpty() || unfinished + width <= capacity.demand();
        width = width()) {
      List<I> wave =
          Stream.generate(inputs)
              .limit(width)
              .takeWhile(Optional::isPresent)
              .map(Optional::orElseThrow)
              .toList();
      if (wave.isEmpty()) {
        return;
      }
      submit(wave);
    }
  }

  private void submit(List<I> wave) {
    List<byte[]> inline = new ArrayList<>();
    Map<Integer, Broadcast<byte[]>> large = new HashMap<>();
    for (I input : wave) {
      byte[] bytes = Packing.pack(input);
      if (bytes.length > LARGEST_INLINE) {
        large.put(inline.size(), context.broadcast(bytes));
      }
      inline.add(bytes.length > LARGEST_INLINE ? new byte[0] : bytes);
    }
    parcels.addAll(large.values());
    Task task = new Task(shared, large, submitted, reducing, unfused);
    running.add(
        new Wave(
            Jobs.collect(context, work.describe(wave), () -> outputs(inline, task)),
            wave.size(),
            task));
    submitted += wave.size();
    unfinished += wave.size();
  }

  private JavaRDD<byte[]> outputs(List<byte[]> inline, Task task) {
    JavaRDD<byte[]> made =
        context.parallelize(inline, inline.size()).mapPartitionsWithIndex(task, false);
    if (!reducing) {
      return made;
    }
    kept.add(made.persist(StorageLevel.DISK_ONLY()));
    return made.mapPartitions(Task::output);
  }

  @Override
  public Optional<O> next() {
    if (finished.isEmpty()) {
      refill();
      if (running.isEmpty()) {
        return Optional.empty();
      }
      // Executors that register meanwhile are given work without waiting for this wave.
      finished.addAll(Jobs.await(running.element().outputs, this::refill));
      release(running.remove());
      refill();
    }
    return Optional.of(Task.result(finished.remove()));
  }

  /** The driver keeps a reduction's inputs, to make again the states of a lost executor. */
  private void release(Wave wave) {
    unfinished -= wave.size;
    for (Broadcast<byte[]> parcel : wave.task.large().values()) {
      if (reducing) {
        parcel.unpersist(false);
      } else {
        parcels.remove(parcel);
        parcel.destroy();
      }
    }
  }

  /** Returns a partition for each task so far, holding its state as a leaf of the tree. */
  @SuppressWarnings({"unchecked", "rawtypes"}) // Spark takes an array.
  JavaRDD<byte[]> leaves() {
    JavaRDD<byte[]> all = context.union(kept.toArray(new JavaRDD[0]));
    return all.mapPartitions(Task::leaf);
  }

  @Override
  public void close() {
    running.forEach(wave -> wave.outputs.cancel(true));
    if (!context.sc().isStopped()) {
      kept.forEach(wave -> wave.unpersist(false));
      parcels.forEach(Broadcast::destroy);
      shared.unpersist(false);
    }
  }
}
