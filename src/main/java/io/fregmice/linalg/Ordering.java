package io.fregmice.linalg;

import java.util.Comparator;
import java.util.stream.IntStream;

/** The order of a vector's entries. */
public final class Ordering {
  private Ordering() {}

  /** Returns the indices of the values from the largest down, the first among equals first. */
  public static int[] descending(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -values[j]))
        .mapToInt(j -> j)
        .toArray();
  }
}
