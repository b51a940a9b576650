package io.fregmice.app.input;

import io.fregmice.files.table.Cell;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;

/** What the first cells of a column were found to mean. Dates and times of day recur in a file. */
final class Remembered implements Serializable {
  private static final long serialVersionUID = 1;

  /** More than the seconds of a day. */
  private static final int MOST = 100_000;

  private final transient Map<Cell, Double> known = new ConcurrentHashMap<>();

  double of(Cell cell, DoubleSupplier meaning) {
    Double before = known.get(cell);
    if (before != null) {
      return before;
    }
    double value = meaning.getAsDouble();
    if (known.size() < MOST) {
      known.put(cell, value);
    }
    return value;
  }

  /** A task starts with nothing remembered. */
  private Object readResolve() {
    return new Remembered();
  }
}
