package io.fregmice.app.input;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Censored;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.pipeline.shard.Shelf;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The task that puts a bucket's points on a grid. A point goes to the nearest grid point, where
 * several are averaged.
 *
 * @param clock whether t is the hour of the day
 */
record Binning(LongColumns columns, String key, Grid grid, boolean clock)
    implements Work<Buckets.Bucket, Binning.Binned> {
  /** The curves, and what was seen on the way. */
  record Binned(Block.Shelved block, Notes notes) implements Serializable {}

  /** What binning has come across. */
  static final class Notes implements Serializable {
    private static final long serialVersionUID = 1;

    /** The number of points that lay beyond the grid. */
    long outside;

    /**
     * The number of values past a limit that were averaged with others, and so counted as that
     * limit.
     */
    long atLimits;

    boolean repeatedHour;

    /** By the table's row. */
    final HashMap<Integer, Censored> censored = new HashMap<>();
  }

  @Override
  public Binned apply(Buckets.Bucket bucket) {
    Map<String, Series> bySubject = bucket.bySubject();
    List<Map.Entry<String, Integer>> known =
        bucket.rowOf().entrySet().stream()
            .filter(row -> bySubject.containsKey(row.getKey()))
            .sorted(Map.Entry.comparingByValue())
            .toList();
    Limits.checkMemory(
        3 * 8.0 * known.size() * grid.size(), Runtime.getRuntime().maxMemory(), columns.source());
    Notes notes = new Notes();
    double[][] curves =
        known.stream()
            .map(row -> curve(row, requireNonNull(bySubject.get(row.getKey())), notes))
            .toArray(double[][]::new);
    return new Binned(
        new Block.Shelved(
            bucket.shelf().put(Shelf.Life.THIS_RUN, new Block(curves)),
            known.stream().mapToInt(Map.Entry::getValue).toArray()),
        notes);
  }

  @Override
  public String describe(List<Buckets.Bucket> buckets) {
    return "put " + columns.source() + " on its grid";
  }

  private double[] curve(Map.Entry<String, Integer> row, Series series, Notes notes) {
    double[] times = series.times();
    double[] scaled = columns.times(series);
    double[] points = grid.points();
    Moments bins = new Moments(points.length);
    SortedMap<Integer, List<Bounds>> limits = new TreeMap<>();
    int[] order = Ordering.descending(times);
    notes.repeatedHour |= checkRepeats(row.getKey(), times, scaled, order);
    for (int j : order) {
      int nearest = nearest(points, scaled[j]);
      if (nearest < 0 && clock) {
        // The clock is round: a grid may run past midnight, and 23:50 is near 0.
        nearest = nearest(points, scaled[j] + (scaled[j] < points[0] ? 24 : -24));
      }
      if (nearest < 0) {
        notes.outside++;
      } else {
        bins.add(nearest, series.value(j));
        Bounds within = series.limit(j);
        if (within != null) {
          limits.computeIfAbsent(nearest, unused -> new ArrayList<>()).add(within);
        }
      }
    }
    double[] curve = bins.means();
    SortedMap<Integer, Bounds> censored = new TreeMap<>();
    limits.forEach(
        (t, all) -> {
          // An average lies past a limit only if all of its values do.
          if (all.size() == bins.count(t) && new HashSet<>(all).size() == 1) {
            censored.put(t, all.get(0));
            curve[t] = Double.NaN;
          } else {
            notes.atLimits += all.size();
          }
        });
    if (!censored.isEmpty()) {
      notes.censored.put(row.getValue(), Censored.of(censored));
    }
    return curve;
  }

  /** Refuses a time that occurs twice. Returns whether some do because the clocks went back. */
  private boolean checkRepeats(String id, double[] times, double[] scaled, int[] order) {
    int[] again =
        IntStream.range(1, order.length)
            .filter(k -> times[order[k]] == times[order[k - 1]])
            .map(k -> order[k])
            .toArray();
    if (again.length > 0
        && !(clock
            && RepeatedHour.explains(Arrays.stream(again).mapToObj(j -> times[j]).toList()))) {
      throw new InputException(
          columns.source(),
          "subject "
              + Words.quote(id)
              + " has more than one row at t = "
              + Words.exact(scaled[again[0]]),
          (columns.hasOnlyTimes()
                  ? "If those are different days, name the dates too, as in t: [Date, Time]; if the"
                      + " clocks went back, give the times their offsets from UTC. Otherwise"
                      + " remove"
                  : "Remove")
              + " the repeated rows, or pick one curve with "
              + key
              + ".where.");
    }
    return again.length > 0;
  }

  /** Returns the nearest grid point, or −1 for a time over half a step beyond the ends. */
  private static int nearest(double[] points, double time) {
    int found = Arrays.binarySearch(points, time);
    int above = Math.max(1, Math.min(points.length - 1, found >= 0 ? found : -found - 1));
    int nearest = time - points[above - 1] < points[above] - time ? above - 1 : above;
    return Math.abs(time - points[nearest]) > (points[above] - points[above - 1]) * 0.500001
        ? -1
        : nearest;
  }
}
