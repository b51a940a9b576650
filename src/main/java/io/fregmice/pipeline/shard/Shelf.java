package io.fregmice.pipeline.shard;

import java.io.Serializable;
import java.util.List;

/** Where shards and their imputations wait between tasks. It travels to every executor. */
public interface Shelf extends Serializable {
  /** How long a parcel is needed. */
  enum Life {
    THIS_RUN,
    LATER_RUNS
  }

  /**
   * Stores some values, each of which can be fetched alone. A repeated task makes other parcels.
   */
  <T extends Serializable> List<Parcel<T>> putAll(Life life, List<T> values);

  default <T extends Serializable> Parcel<T> put(Life life, T value) {
    return putAll(life, List.of(value)).get(0);
  }

  <T extends Serializable> T get(Parcel<T> parcel);

  /** Whether a parcel that an earlier run saved is still there. */
  boolean has(Parcel<?> parcel);

  /** Frees the space of a parcel, and of those that were stored with it. */
  void remove(Parcel<?> parcel);

  /** No shelf at all: the driver holds every parcel, and sends it with the tasks. */
  enum InMemory implements Shelf {
    SHELF;

    @Override
    public <T extends Serializable> List<Parcel<T>> putAll(Life life, List<T> values) {
      return values.stream().<Parcel<T>>map(Parcel.Held::new).toList();
    }

    @Override
    public <T extends Serializable> T get(Parcel<T> parcel) {
      return ((Parcel.Held<T>) parcel).value();
    }

    @Override
    public boolean has(Parcel<?> parcel) {
      return parcel instanceof Parcel.Held;
    }

    @Override
    public void remove(Parcel<?> parcel) {}
  }
}
