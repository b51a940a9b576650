package io.fregmice.app.input;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.GridChoice;
import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Censored;
import io.fregmice.files.table.Cell;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.Work;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins a curve in the long layout to the subjects, and puts it on a grid. */
final class LongCurve {
  static final int SAMPLE_ROWS = 10_000;

  private final String key;
  private final String source;
  private final Events events;
  private final List<String> ids;
  private final Buckets buckets;
  private final Grid grid;
  private final boolean binned;
  private final LongColumns columns;
  private final CurveChoice.@Nullable TimeScale scale;
  private final Removals removals = new Removals();
  private final boolean daysApart;
  private final Map<Integer, Censored> censored = new HashMap<>();

  /** What some subjects' points show. The strangers are the ids that the subjects' table lacks. */
  @SuppressWarnings("serial") // The collections are serializable.
  private record Summary(
      Times times, Removals removals, List<String> strangers, Set<RowFilter.Picked> picked)
      implements Serializable {}

  private record Summarising(LongColumns columns) implements Work<Buckets.Bucket, Summary> {
    @Override
    public Summary apply(Buckets.Bucket bucket) {
      Summary summary =
          new Summary(new Times(), new Removals(), new ArrayList<>(), new HashSet<>());
      bucket
          .bySubject()
          .forEach(
              (id, series) -> {
                summary.picked.addAll(series.picked());
                if (bucket.rowOf().containsKey(id)) {
                  summary.times.add(columns.times(series));
                  summary.removals.addAll(series.removals());
                } else {
                  summary.strangers.add(id);
                }
              });
      return summary;
    }

    @Override
    public String describe(List<Buckets.Bucket> buckets) {
      return "find the times of " + columns.source();
    }
  }

  /** Reads the points, onto the spool if there is one. */
  LongCurve(
      String name,
      CurveChoice.LongFile file,
      @Nullable GridChoice stated,
      Sources.LongTable table,
      Function<Stream<Cell>, Cells> codes,
      SubjectTable subjects,
      @Nullable Spool spool,
      Events events) {
    key = "data.curves." + name;
    source = table.rows().source();
    this.events = events;
    ids = subjects.ids();
    scale = file.scale();
    daysApart = file.daysApart();
    columns = new LongColumns(key, file, table.rows(), codes, subjects.summaries(), events);
    buckets =
        spool == null
            ? Buckets.held(table.gathering().gather(columns))
            : Buckets.shelved(table.rows(), columns, spool);
    Times times = new Times();
    Set<String> strangers = new TreeSet<>();
    Set<RowFilter.Picked> picked = new HashSet<>();
    for (Summary summary : buckets.each(new Summarising(columns), ids)) {
      times.addAll(summary.times);
      removals.addAll(summary.removals);
      strangers.addAll(summary.strangers);
      picked.addAll(summary.picked);
    }
    if (times.subjects() == 0) {
      throw strangers.isEmpty()
          ? new InputException(
              source,
              "no row has a point of " + name,
              "Check " + key + ".where against the file's values.")
          : new InputException(
              source,
              "none of its ids ("
                  + Words.list(strangers)
                  + ") is in the subjects file ("
                  + Words.list(ids)
                  + ")",
              "Check data.id and " + key + ".id, and leading zeros.");
    }
    columns.warnOfUnmatched(picked, events);
    if (!strangers.isEmpty()) {
      events.warn(
          EventCode.UNKNOWN_IDS,
          source
              + " has "
              + Words.count(strangers.size(), "id")
              + " that the subjects file lacks, whose rows were left out: "
              + Words.list(strangers)
              + ". Ids are compared as text, so check leading zeros and case.");
    }
    Grid points = stated == null ? null : stated.points();
    binned = points != null;
    grid = points != null ? points : chosen(times);
  }

  /** Says how many values each code removed. */
  void reportRemovals(String name, VariableChoice choice) {
    removals.report(name, choice, columns.cells(), events);
  }

  private Grid chosen(Times times) {
    Grid chosen;
    try {
      Optional<Grid> merged = scale == null ? times.withoutRounding() : Optional.empty();
      if (merged.isPresent()) {
        events.notice(
            EventCode.TIMES_MERGED,
            "Some times in "
                + source
                + " differ only by rounding, and were taken as one, which leaves "
                + Words.count(merged.get().size(), "grid point")
                + ".");
        return merged.get();
      }
      chosen = times.grid();
    } catch (InputException e) {
      throw e.at(source + ": " + key);
    }
    if (!times.areShared()) {
      events.notice(
          EventCode.GRID_CHOSEN,
          "The times in "
              + source
              + " differ between subjects, so the curve was put on "
              + Words.count(chosen.size(), "point")
              + " from "
              + Words.rounded(chosen.at(0))
              + " to "
              + Words.rounded(chosen.at(chosen.size() - 1))
              + ". Set "
              + key
              + ".grid for another grid.");
    }
    return chosen;
  }

  Grid grid() {
    return grid;
  }

  /** Returns the values past a limit by the table's row, once the blocks have been made. */
  Map<Integer, Censored> censored() {
    return censored;
  }

  /** Returns the subjects' curves in blocks, on the shelf that held their points. */
  List<Block.Shelved> blocks() {
    List<Binning.Binned> all =
        buckets.each(
            new Binning(columns, key, grid, scale == CurveChoice.TimeScale.HOUR_OF_DAY), ids);
    buckets.remove();
    all.forEach(some -> censored.putAll(some.notes().censored));
    long atLimits = all.stream().mapToLong(some -> some.notes().atLimits).sum();
    if (atLimits > 0) {
      events.warn(
          EventCode.CENSORED,
          "In "
              + source
              + ", "
              + Words.count(atLimits, "value")
              + " past a limit shared a grid point with other values, and counted as that limit in"
              + " their average. This pulls the curves' extremes in a little. To avoid it, use a"
              + " finer grid"
              + (scale == CurveChoice.TimeScale.HOUR_OF_DAY && !daysApart
                  ? ", and days: apart."
                  : "."));
    }
    if (all.stream().anyMatch(some -> some.notes().repeatedHour)) {
      events.notice(
          EventCode.HOUR_REPEATED,
          "In "
              + source
              + ", an hour of one night occurs twice, as when the clocks go back. Its two passes"
              + " were averaged.");
    }
    long outside = all.stream().mapToLong(some -> some.notes().outside).sum();
    if (outside > 0) {
      events.warn(
          EventCode.OUTSIDE_GRID,
          Words.count(outside, "point")
              + " of "
              + source
              + " lay beyond "
              + key
              + ".grid, and went unused. Widen the grid to keep them.");
    }
    if (scale == CurveChoice.TimeScale.HOUR_OF_DAY) {
      events.notice(
          EventCode.HOUR_OF_DAY,
          "In "
              + source
              + ", t is the hour on the clock as the file has it, which is UTC for Parquet's"
              + " instants, and "
              + (daysApart
                  ? "each of a subject's days is a row."
                  : "a subject's days are averaged. Set "
                      + key
                      + ".days to apart for a row of each."));
    }
    if (binned) {
      events.notice(
          EventCode.BINNED,
          "The times in "
              + source
              + " were binned to the nearest of "
              + Words.count(grid.size(), "grid point")
              + ".");
    }
    return all.stream().map(Binning.Binned::block).toList();
  }
}
