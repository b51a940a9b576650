package io.fregmice.pipeline.shard;

import java.io.Serializable;

/** A value that a {@link Shelf} gives back. It is all that tasks send each other of a shard. */
public interface Parcel<T extends Serializable> extends Serializable {
  /** A value that travels with its parcel. */
  record Held<T extends Serializable>(T value) implements Parcel<T> {}
}
