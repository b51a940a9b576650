package io.fregmice.app.input;

import io.fregmice.cohort.Bounds;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One subject's points from a long file, in no order. */
public final class Series implements Serializable {
  private static final long serialVersionUID = 1;

  static final int BYTES_PER_POINT = 24;

  private double[] times = new double[8];
  private double[] values = new double[8];
  private int size;
  private final Removals removals = new Removals();

  private final HashSet<RowFilter.Picked> picked = new HashSet<>();

  /** The points that lie past a limit, by their places. Each has that limit as its value. */
  private final HashMap<Integer, Bounds> limits = new HashMap<>();

  void add(double time, double value, @Nullable Bounds within) {
    if (within != null) {
      limits.put(size, within);
    }
    if (size == times.length) {
      times = Arrays.copyOf(times, size + size / 2);
      values = Arrays.copyOf(values, times.length);
    }
    times[size] = time;
    values[size++] = value;
  }

  /** Takes in another part of the same subject's points, and returns itself. */
  public Series merge(Series other) {
    for (int j = 0; j < other.size; j++) {
      add(other.times[j], other.values[j], other.limit(j));
    }
    removals.addAll(other.removals);
    picked.addAll(other.picked);
    return this;
  }

  double[] times() {
    return Arrays.copyOf(times, size);
  }

  double value(int j) {
    return values[j];
  }

  @Nullable Bounds limit(int j) {
    return limits.isEmpty() ? null : limits.get(j);
  }

  Set<RowFilter.Picked> picked() {
    return picked;
  }

  Removals removals() {
    return removals;
  }
}
