package io.fregmice.files;

import io.fregmice.message.InputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.function.UnaryOperator;

/**
 * Java serialization of our own classes, for tasks and checkpoints. Spark's serializer never sees
 * them.
 */
public final class Packing {
  private static final ObjectInputFilter OURS =
      ObjectInputFilter.Config.createFilter("io.fregmice.**;java.util.*;java.lang.*;!*");

  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;
  private static final int DEEPEST_STORED = 30;

  private Packing() {}

  public static byte[] pack(Serializable value) {
    return pack(value, LONGEST_ARRAY);
  }

  /** Packs a value whose rows of numbers never change, and so need not stay distinct arrays. */
  public static byte[] packFlat(Serializable value) {
    return pack(value, LONGEST_ARRAY, FlatRows::replacing);
  }

  static byte[] pack(Serializable value, int most) {
    return pack(value, most, UnaryOperator.identity());
  }

  /** Past Java's longest array, the error would be a lack of memory that no heap can mend. */
  private static byte[] pack(Serializable value, int most, UnaryOperator<Object> replacing) {
    ByteArrayOutputStream bytes =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] more, int from, int length) {
            if (length > most - count) {
              throw new InputException(
                  "the cohort, or one imputation of it, is past the limit of 2 GB (268 million"
                      + " values) that can travel to or from a task",
                  "Use fewer grid points or rows.");
            }
            super.write(more, from, length);
          }
        };
    try (ObjectOutputStream stream =
        new ObjectOutputStream(bytes) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object each) {
            return replacing.apply(each);
          }
        }) {
      stream.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static <T> T unpack(byte[] bytes, Class<T> type) {
    return unpack(bytes, type, OURS);
  }

  /** Unpacks bytes from a file, which must exhaust neither the stack nor the heap. */
  public static <T> T unpackStored(byte[] bytes, Class<T> type) {
    // Each element of an array takes a byte at least.
    return unpack(
        bytes,
        type,
        item ->
            item.depth() > DEEPEST_STORED || item.arrayLength() > bytes.length
                ? ObjectInputFilter.Status.REJECTED
                : OURS.checkInput(item));
  }

  private static <T> T unpack(byte[] bytes, Class<T> type, ObjectInputFilter filter) {
    try (ObjectInputStream stream = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      stream.setObjectInputFilter(filter);
      return type.cast(stream.readObject());
    } catch (ClassNotFoundException | ClassCastException | NegativeArraySizeException e) {
      throw new UncheckedIOException(new IOException("saved work is of another version", e));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
