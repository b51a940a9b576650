package io.fregmice.files.folder;

import io.fregmice.files.Location;
import io.fregmice.files.Packing;
import io.fregmice.message.InputException;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.pipeline.shard.Parcel;
import io.fregmice.pipeline.shard.Shelf;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;

/**
 * A shelf in a folder that every executor can reach. Each task writes files of its own, which count
 * only once the driver has its result, so retries and speculation are harmless.
 *
 * @param passing with {@code lasting}, the subfolders for this run alone and for later ones
 */
public record FolderShelf(Location.Address root, String passing, String lasting) implements Shelf {
  private record Filed<T extends Serializable>(String path, long offset, int length, long checksum)
      implements Parcel<T> {}

  @Override
  public <T extends Serializable> List<Parcel<T>> putAll(Life life, List<T> values) {
    String path = (life == Life.THIS_RUN ? passing : lasting) + "/" + UUID.randomUUID();
    List<Parcel<T>> parcels = new ArrayList<>();
    root.open()
        .child(path)
        .write(
            stream -> {
              long offset = 0;
              for (T value : values) {
                byte[] bytes = Packing.packFlat(value);
                stream.write(bytes);
                parcels.add(new Filed<>(path, offset, bytes.length, Checkpoints.checksum(bytes)));
                offset += bytes.length;
              }
            });
    return parcels;
  }

  @Override
  @SuppressWarnings("unchecked") // A parcel has the type of what was put.
  public <T extends Serializable> T get(Parcel<T> parcel) {
    if (!(parcel instanceof Filed<T> filed)) {
      return InMemory.SHELF.get(parcel);
    }
    Location file = root.open().child(filed.path);
    byte[] bytes = file.read(filed.offset, filed.length);
    if (Checkpoints.checksum(bytes) != filed.checksum) {
      file.delete();
      throw new UncheckedIOException(
          new IOException(
              file + " was damaged. Run the same command again, and that work is done anew"));
    }
    return (T) Packing.unpack(bytes, Serializable.class);
  }

  @Override
  public boolean has(Parcel<?> parcel) {
    if (!(parcel instanceof Filed<?> filed)) {
      return true;
    }
    Location file = root.open().child(filed.path);
    return filed.path.equals(lasting + "/" + file.name())
        && file.exists()
        && file.length() >= filed.offset + filed.length;
  }

  @Override
  public void remove(Parcel<?> parcel) {
    if (parcel instanceof Filed<?> filed) {
      root.open().child(filed.path).delete();
    }
  }

  /** Does some work with a shelf within a folder, and then removes the shelf. */
  public static <T> T temporarily(Location parent, Function<FolderShelf, T> work) {
    Location root = parent.child("fregmice-" + UUID.randomUUID());
    try {
      root.makeFolder();
      if (root.isLocal()) {
        // Other users share a temporary folder, and shards are subjects' data.
        root.keepPrivate();
      }
      return work.apply(new FolderShelf(root.address(), "scratch", "scratch"));
    } finally {
      root.delete();
    }
  }

  public static Location localScratch() {
    return Location.local(System.getProperty("java.io.tmpdir"));
  }

  /** Returns the folder for any other files that last for this run alone. */
  public Location scratch() {
    return root.open().child(passing);
  }

  /** The task that shows whether an executor can read and write here. */
  private record Probe(FolderShelf shelf) implements Work<Parcel<String>, Boolean> {
    @Override
    public Boolean apply(Parcel<String> token) {
      try {
        shelf.put(Life.THIS_RUN, shelf.get(token));
        return true;
      } catch (UncheckedIOException | InputException e) {
        return false;
      }
    }

    @Override
    public String describe(List<Parcel<String>> tokens) {
      return "reach the result folder";
    }
  }

  /** Whether a task on each of a scheduler's cores can use it. */
  public boolean isReachedBy(Scheduler scheduler) {
    Parcel<String> token = put(Life.THIS_RUN, "token");
    return !scheduler.all(new Probe(this), scheduler.slots(), task -> token).contains(false);
  }
}
