package io.fregmice.app.input;

import io.fregmice.math.spline.Grid;
import io.fregmice.message.Limits;
import java.io.Serializable;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What a long curve's grid is chosen from. Those of separate subjects merge into that of all. */
final class Times implements Serializable {
  private static final long serialVersionUID = 1;

  /** Without a stated grid, the times may number this many times the fullest subject's. */
  private static final int SPREAD = 3;

  /**
   * The points of a grid that is chosen for sparse curves. Dense ones get as many as a subject has.
   */
  private static final int FINE = 101;

  /** All of them, until they are too many for any grid. */
  private final HashSet<Double> distinct = new HashSet<>();

  /** The number of subjects with each number of points. */
  private final TreeMap<Integer, Long> sizes = new TreeMap<>();

  private double first = Double.POSITIVE_INFINITY;
  private double last = Double.NEGATIVE_INFINITY;

  /** Takes in one subject's. */
  void add(double[] times) {
    sizes.merge(times.length, 1L, Long::sum);
    for (double time : times) {
      if (distinct.size() <= Limits.GRID_POINTS) {
        distinct.add(time);
      }
      first = Math.min(first, time);
      last = Math.max(last, time);
    }
  }

  void addAll(Times other) {
    if (distinct.size() <= Limits.GRID_POINTS) {
      distinct.addAll(other.distinct);
    }
    other.sizes.forEach((size, count) -> sizes.merge(size, count, Long::sum));
    first = Math.min(first, other.first);
    last = Math.max(last, other.last);
  }

  long subjects() {
    return sizes.values().stream().mapToLong(count -> count).sum();
  }

  /** Whether subjects share their times, and do not each have their own. */
  boolean areShared() {
    long points =
        sizes.entrySet().stream().mapToLong(size -> size.getKey() * size.getValue()).sum();
    return distinct.size() <= Math.min(SPREAD * (long) sizes.lastKey(), Limits.GRID_POINTS)
        && (subjects() <= 2 || points >= 2L * distinct.size());
  }

  /** See {@link RoundedTimes}. */
  Optional<Grid> withoutRounding() {
    return distinct.size() > Limits.GRID_POINTS
        ? Optional.empty()
        : RoundedTimes.merged(
                distinct.stream().mapToDouble(time -> time).sorted().toArray(), sizes.lastKey())
            .map(Grid::of);
  }

  /**
   * Returns the times themselves, if they are shared or few, and else an even grid fine enough for
   * a subject's points to stay apart.
   */
  Grid grid() {
    if (areShared() || distinct.size() <= FINE) {
      return Grid.of(distinct.stream().mapToDouble(time -> time).sorted().toArray());
    }
    long below = 0;
    int usual = 0;
    for (Iterator<Map.Entry<Integer, Long>> each = sizes.entrySet().iterator();
        below <= subjects() / 2; ) {
      Map.Entry<Integer, Long> size = each.next();
      below += size.getValue();
      usual = size.getKey();
    }
    return Grid.even(
        first, last, usual < FINE / SPREAD ? FINE : Math.min(usual, Limits.GRID_POINTS));
  }
}
