package io.fregmice.files;

import io.fregmice.math.linear.Matrices;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Many rows of numbers as one run of bytes, which is several times as quick to read as an array for
 * each row. Rows of nothing but NaN take no bytes, and come back as one array.
 */
record FlatRows(int count, int width, BitSet present, byte[] bytes) implements Serializable {
  private static final int FEWEST = 32;

  /** Returns what stands for an object in a stream: itself, unless it is such rows. */
  static Object replacing(Object value) {
    if (!(value instanceof double[][] rows)
        || rows.length < FEWEST
        || Arrays.stream(rows).anyMatch(row -> row == null || row.length != rows[0].length)
        || (long) rows.length * rows[0].length > Integer.MAX_VALUE / Double.BYTES / 2) {
      return value;
    }
    BitSet present = new BitSet();
    for (int i = 0; i < rows.length; i++) {
      int t = 0;
      while (t < rows[i].length && Double.isNaN(rows[i][t])) {
        t++;
      }
      present.set(i, t < rows[i].length);
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * rows[0].length * present.cardinality())
            .order(ByteOrder.LITTLE_ENDIAN);
    DoubleBuffer values = bytes.asDoubleBuffer();
    present.stream().forEach(i -> values.put(rows[i]));
    return new FlatRows(rows.length, rows[0].length, present, bytes.array());
  }

  private Object readResolve() {
    DoubleBuffer values = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    double[] absent = Matrices.filled(width, Double.NaN);
    double[][] rows = new double[count][];
    for (int i = 0; i < count; i++) {
      rows[i] = present.get(i) ? new double[width] : absent;
      values.get(rows[i], 0, present.get(i) ? width : 0);
    }
    return rows;
  }
}
