package io.fregmice.read;

import static java.util.Objects.requireNonNull;

import io.fregmice.data.Event;
import io.fregmice.data.Events;
import io.fregmice.data.Grid;
import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.data.Moments;
import io.fregmice.data.Words;
import io.fregmice.job.CurveChoice;
import io.fregmice.job.GridChoice;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;
import io.fregmice.table.Cell;
import io.fregmice.table.Rows;
import io.fregmice.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins a curve in the long layout to the subjects, and puts it on a grid. */
final class LongCurve {
  /** Without a stated grid, the times may number this many times the fullest subject's. */
  private static final int SPREAD = 3;

  private static final int SAMPLE_CELLS = 10_000;

  private final String key;
  private final String source;
  private final Events events;
  private final List<String> ids;
  private final Map<String, Series> bySubject;
  private final Grid grid;
  private final boolean binned;
  private long outside;

  LongCurve(
      String name,
      CurveChoice.LongFile file,
      @Nullable GridChoice stated,
      Sources.LongTable table,
      List<String> missing,
      List<String> ids,
      Events events) {
    key = "data.curves." + name;
    Rows rows = table.rows();
    source = rows.source();
    this.events = events;
    this.ids = ids;
    LongColumns columns = columns(file, rows, missing);
    bySubject = table.gathering().gather(columns);
    if (bySubject.isEmpty()) {
      throw new InputException(
          source
              + ": no row has a point of "
              + name
              + ". Check "
              + key
              + ".where against the file's values.");
    }
    reportStrangers();
    Grid points = stated == null ? null : stated.points();
    binned = points != null;
    grid = points == null ? sharedTimes() : points;
  }

  private LongColumns columns(CurveChoice.LongFile file, Rows rows, List<String> missing) {
    List<String> header = rows.header();
    int t = Table.require(header, file.t(), source, key + ".t");
    int value = Table.require(header, file.value(), source, key + ".value");
    Map<Integer, List<String>> where = new HashMap<>();
    file.where()
        .forEach(
            (column, values) ->
                where.put(Table.require(header, column, source, key + ".where"), values));
    Stream<Cell> sample =
        rows.decimal() != null
            ? Stream.of()
            : rows.sample(SAMPLE_CELLS).stream()
                .flatMap(row -> Stream.of(row.cell(value), row.cell(t)));
    return new LongColumns(
        source,
        header,
        Table.require(header, file.id(), source, key + ".id"),
        t,
        value,
        where,
        Cells.detect(missing, rows, sample));
  }

  private void reportStrangers() {
    Set<String> strangers = new TreeSet<>(bySubject.keySet());
    ids.forEach(strangers::remove);
    if (strangers.size() == bySubject.size()) {
      throw new InputException(
          source
              + ": none of its ids ("
              + Words.list(strangers)
              + ") is in the subjects file ("
              + Words.list(ids)
              + "). Check data.id and "
              + key
              + ".id, and leading zeros.");
    }
    if (!strangers.isEmpty()) {
      events.warn(
          Event.UNKNOWN_IDS,
          source
              + " has "
              + Words.count(strangers.size(), "id")
              + " that the subjects file lacks, whose rows were left out: "
              + Words.list(strangers)
              + ". Ids are compared as text, so check leading zeros and case.");
      bySubject.keySet().removeAll(strangers);
    }
  }

  private Grid sharedTimes() {
    Set<Double> times = new HashSet<>();
    int fullest =
        bySubject.values().stream().mapToInt(series -> series.times().length).max().orElse(0);
    long points = 0;
    for (Series series : bySubject.values()) {
      Arrays.stream(series.times()).forEach(times::add);
      points += series.times().length;
      if (times.size() > Math.min(SPREAD * (long) fullest, Limits.GRID_POINTS)) {
        break;
      }
    }
    if (times.size() > Math.min(SPREAD * (long) fullest, Limits.GRID_POINTS)
        || (bySubject.size() > 2 && points < 2L * times.size())) {
      throw new InputException(
          source
              + ": the times differ between subjects, or number more than the limit of 20,000."
              + " State a grid to bin them to, such as "
              + key
              + ".grid: {from: 0, to: 24, by: 0.5}.");
    }
    try {
      return Grid.of(times.stream().mapToDouble(time -> time).sorted().toArray());
    } catch (InputException e) {
      throw e.at(source + ": " + key);
    }
  }

  Grid grid() {
    return grid;
  }

  /**
   * Returns each subject's curve. A point goes to the nearest grid point, where several are
   * averaged.
   */
  double[][] rows() {
    Limits.checkMemory(
        3 * 8.0 * bySubject.size() * grid.size(), Runtime.getRuntime().maxMemory(), source);
    double[] absent = Matrices.filled(grid.size(), Double.NaN);
    double[][] rows =
        ids.stream()
            .map(
                id ->
                    bySubject.containsKey(id)
                        ? curve(id, requireNonNull(bySubject.remove(id)))
                        : absent)
            .toArray(double[][]::new);
    if (outside > 0) {
      events.warn(
          "outside-grid",
          Words.count(outside, "point")
              + " of "
              + source
              + " lay beyond "
              + key
              + ".grid, and went unused. Widen the grid to keep them.");
    }
    if (binned) {
      events.notice(
          "binned",
          "The times in "
              + source
              + " were binned to the nearest of "
              + Words.count(grid.size(), "grid point")
              + ".");
    }
    return rows;
  }

  private double[] curve(String id, Series series) {
    double[] times = series.times();
    double[] points = grid.points();
    int last = points.length - 1;
    Moments bins = new Moments(points.length);
    double previous = Double.NaN;
    for (int j : Ordering.descending(times)) {
      double time = times[j];
      if (time == previous) {
        throw new InputException(
            source
                + ": subject "
                + Words.quote(id)
                + " has more than one row at t = "
                + Words.exact(time)
                + ". Remove the repeated rows, or pick one curve with "
                + key
                + ".where.");
      }
      previous = time;
      int found = Arrays.binarySearch(points, time);
      int above = Math.max(1, Math.min(last, found >= 0 ? found : -found - 1));
      int nearest = time - points[above - 1] < points[above] - time ? above - 1 : above;
      if (Math.abs(time - points[nearest]) > (points[above] - points[above - 1]) * 0.500001) {
        outside++;
      } else {
        bins.add(nearest, series.value(j));
      }
    }
    return bins.means();
  }
}
