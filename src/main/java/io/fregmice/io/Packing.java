package io.fregmice.io;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;

/**
 * Java serialization of our own classes, for tasks and checkpoints. Spark's serializer never sees
 * them.
 */
public final class Packing {
  private static final ObjectInputFilter OURS =
      ObjectInputFilter.Config.createFilter("io.fregmice.**;java.util.*;java.lang.*;!*");

  private Packing() {}

  public static byte[] pack(Serializable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream stream = new ObjectOutputStream(bytes)) {
      stream.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static <T> T unpack(byte[] bytes, Class<T> type) {
    try (ObjectInputStream stream = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      stream.setObjectInputFilter(OURS);
      return type.cast(stream.readObject());
    } catch (ClassNotFoundException | ClassCastException e) {
      throw new UncheckedIOException(new IOException("saved work is of another version", e));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
