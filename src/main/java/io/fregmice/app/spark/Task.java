package io.fregmice.app.spark;

import io.fregmice.files.Packing;
import io.fregmice.math.linear.MultiplyAdd;
import io.fregmice.message.InputException;
import io.fregmice.pipeline.scheduler.MergeTree;
import io.fregmice.pipeline.scheduler.Mergeable;
import io.fregmice.pipeline.scheduler.Partial;
import io.fregmice.pipeline.scheduler.Work;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * The function that Spark runs on each partition of a wave, which holds one input. Only bytes go in
 * and out, so any serializer setting works.
 *
 * @param large by partition, the inputs that were too large to travel in it
 * @param first the number of the wave's first task
 * @param reducing whether the work makes a Partial, whose output and state become two records
 * @param unfused counts the tasks whose processor had no fused multiply-add
 */
record Task(
    Broadcast<Shared> work,
    Map<Integer, Broadcast<byte[]>> large,
    int first,
    boolean reducing,
    LongAccumulator unfused)
    implements Function2<Integer, Iterator<byte[]>, Iterator<byte[]>> {
  /** The work as it is broadcast. Each executor unpacks it once, for all its tasks. */
  static final class Shared implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[] bytes;
    private transient @Nullable Work<Serializable, Serializable> unpacked;

    Shared(Work<?, ?> work) {
      bytes = Packing.pack(work);
    }

    @SuppressWarnings("unchecked") // The scheduler gives a work only inputs of its own type.
    synchronized Work<Serializable, Serializable> get() {
      if (unpacked == null) {
        unpacked = Packing.unpack(bytes, Work.class);
      }
      return unpacked;
    }
  }

  /**
   * A user's mistake found in a task. It comes back as a result, so that Spark does not retry it.
   */
  record Refusal(String message) implements Serializable {}

  @Override
  public Iterator<byte[]> call(Integer index, Iterator<byte[]> partition) {
    unfused.add(MultiplyAdd.isFused() ? 0 : 1);
    Broadcast<byte[]> parcel = large.get(index);
    byte[] input = parcel == null ? partition.next() : parcel.value();
    try {
      Serializable result = work.value().get().apply(Packing.unpack(input, Serializable.class));
      return reducing && result instanceof Partial<?, ?> partial
          ? List.of(Packing.pack(partial.output()), packedLeaf(first + index, partial)).iterator()
          : List.of(Packing.pack(result)).iterator();
    } catch (InputException e) {
      return List.of(Packing.pack(new Refusal(e.getMessage()))).iterator();
    }
  }

  private static <S extends Mergeable<S>> byte[] packedLeaf(int task, Partial<?, S> partial) {
    return Packing.pack(new MergeTree.Branch<>(task, 1, partial.state()));
  }

  static Iterator<byte[]> output(Iterator<byte[]> records) {
    return List.of(records.next()).iterator();
  }

  static Iterator<byte[]> leaf(Iterator<byte[]> records) {
    records.next();
    return records;
  }

  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // The work made it, so it is an O.
  static <O> O result(byte[] output) {
    Serializable result = Packing.unpack(output, Serializable.class);
    if (result instanceof Refusal refusal) {
      throw new InputException(refusal.message);
    }
    return (O) result;
  }
}
