package io.fregmice.files.folder;

import io.fregmice.files.Location;
import io.fregmice.files.Packing;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * Finished pieces of work. Each has a checksum, so one that was cut short counts as not done.
 *
 * @param requireClaim throws if the folder is no longer this run's
 */
public record Checkpoints(Location folder, Runnable requireClaim) {
  public void save(String name, Serializable value) {
    requireClaim.run();
    byte[] bytes = Packing.pack(value);
    folder
        .child(name)
        .write(
            stream -> {
              stream.write(ByteBuffer.allocate(Long.BYTES).putLong(checksum(bytes)).array());
              stream.write(bytes);
            });
  }

  public <T> Optional<T> load(String name, Class<T> type) {
    Location file = folder.child(name);
    byte[] stored = file.exists() ? file.read() : new byte[0];
    if (stored.length <= Long.BYTES) {
      return Optional.empty();
    }
    byte[] bytes = Arrays.copyOfRange(stored, Long.BYTES, stored.length);
    try {
      return ByteBuffer.wrap(stored).getLong() == checksum(bytes)
          ? Optional.of(Packing.unpackStored(bytes, type))
          : Optional.empty();
    } catch (UncheckedIOException e) {
      // Saved by a build whose classes differ: the work is done again.
      return Optional.empty();
    }
  }

  public List<String> names() {
    return folder.list().stream().map(Location::name).toList();
  }

  public void delete(String name) {
    folder.child(name).delete();
  }

  static long checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }
}
