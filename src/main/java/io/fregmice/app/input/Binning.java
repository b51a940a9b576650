package io.fregmice.app.input;

import static java.util.Objects.requireNonNull;

import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.Work;
import io.fregmice.pipeline.shard.Shelf;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The task that puts a bucket's points on a grid. A point goes to the nearest grid point, where
 * several are averaged.
 *
 * @param clock whether t is the hour of the day
 */
record Binning(LongColumns columns, String key, Grid grid, boolean clock)
    implements Work<Buckets.Bucket, Binning.Binned> {
  /** The curves, and the number of points that lay beyond the grid. */
  record Binned(Block.Shelved block, long outside) implements Serializable {}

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
    long[] outside = {0};
    double[][] curves =
        known.stream()
            .map(row -> curve(row.getKey(), requireNonNull(bySubject.get(row.getKey())), outside))
            .toArray(double[][]::new);
    return new Binned(
        new Block.Shelved(
            bucket.shelf().put(Shelf.Life.THIS_RUN, new Block(curves)),
            known.stream().mapToInt(Map.Entry::getValue).toArray()),
        outside[0]);
  }

  @Override
  public String describe(List<Buckets.Bucket> buckets) {
    return "put " + columns.source() + " on its grid";
  }

  private double[] curve(String id, Series series, long[] outside) {
    double[] times = series.times();
    double[] scaled = columns.times(series);
    double[] points = grid.points();
    Moments bins = new Moments(points.length);
    double previous = Double.NaN;
    for (int j : Ordering.descending(times)) {
      if (times[j] == previous) {
        throw new InputException(
            columns.source(),
            "subject "
                + Words.quote(id)
                + " has more than one row at t = "
                + Words.exact(scaled[j]),
            "Remove the repeated rows, or pick one curve with " + key + ".where.");
      }
      previous = times[j];
      int nearest = nearest(points, scaled[j]);
      if (nearest < 0 && clock) {
        // The clock is round: a grid may run past midnight, and 23:50 is near 0.
        nearest = nearest(points, scaled[j] + (scaled[j] < points[0] ? 24 : -24));
      }
      if (nearest < 0) {
        outside[0]++;
      } else {
        bins.add(nearest, series.value(j));
      }
    }
    return bins.means();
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
