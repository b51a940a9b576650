package io.fregmice.spark;

import io.fregmice.data.InputException;
import io.fregmice.io.Packing;
import io.fregmice.pipeline.Work;
import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** The function that Spark runs. Only bytes go in and out, so any serializer setting works. */
record Task(Broadcast<Shared> work)
    implements org.apache.spark.api.java.function.Function<byte[], byte[]> {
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
  public byte[] call(byte[] input) {
    try {
      return Packing.pack(work.value().get().apply(Packing.unpack(input, Serializable.class)));
    } catch (InputException e) {
      return Packing.pack(new Refusal(e.getMessage()));
    }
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
