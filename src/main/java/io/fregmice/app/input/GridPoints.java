package io.fregmice.app.input;

import io.fregmice.app.job.GridChoice;
import io.fregmice.files.table.Rows;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The grid of a curve in the wide layout, and the column at each point.
 *
 * @param notes reports what was assumed, if the curve is used
 */
record GridPoints(int[] columns, Grid grid, Consumer<Events> notes) {
  /** A column, and the part of its name that gives its grid point. */
  record Point(int column, String number) {}

  /** Pairs columns with a stated grid, in the order that both have. */
  static GridPoints stated(String name, int[] columns, GridChoice grid, List<String> header) {
    Grid points = grid.forColumns(columns.length);
    if (!grid.descends()) {
      return new GridPoints(columns, points, events -> {});
    }
    return new GridPoints(
        IntStream.range(0, columns.length).map(j -> columns[columns.length - 1 - j]).toArray(),
        points,
        events ->
            events.notice(
                EventCode.DESCENDING_GRID,
                "The grid of "
                    + name
                    + " descends, so the column "
                    + Words.quote(header.get(columns[0]))
                    + " is at t = "
                    + Words.exact(grid.to())
                    + ". List the columns in data.curves."
                    + name
                    + ".columns for another order."));
  }

  /** Orders columns by the numbers in their names, which are the grid unless one is stated. */
  static GridPoints named(
      String name, String stem, Rows table, List<Point> points, @Nullable GridChoice grid) {
    List<String> header = table.header();
    Limits.check(
        points.size(),
        Limits.GRID_POINTS,
        "grid points of " + name,
        "Bin the curve to a coarser grid.");
    // A dot or dash before every number is a separator, as in Y.1; before only some, a minus sign.
    String first = points.get(0).number;
    boolean joined = header.get(points.get(0).column).startsWith(first, stem.length());
    boolean separator =
        joined
            && !stem.isEmpty()
            && !Character.isDigit(first.charAt(0))
            && first.charAt(0) != '\u2212'
            && points.stream().allMatch(point -> point.number.charAt(0) == first.charAt(0));
    List<String> texts =
        points.stream().map(point -> point.number.substring(separator ? 1 : 0)).toList();
    boolean repaired = !stem.isEmpty() && texts.stream().anyMatch(text -> text.startsWith("."));
    double[] numbers =
        texts.stream()
            .mapToDouble(
                text ->
                    Words.number(
                        (repaired ? text.replaceFirst("^\\.", "-") : text)
                            .replace(',', '.')
                            .replace('\u2212', '-')
                            .replace('\u2013', '-')
                            .replaceFirst("[eE]\\.", "e-")))
            .toArray();
    ClockTimes clock = new ClockTimes(texts, numbers);
    boolean written = table.hasWrittenHeader();
    double[] times = written && clock.areTimes() ? clock.hours() : numbers;
    int[] order = Ordering.descending(Matrices.scaled(-1, times));
    int[] columns = Arrays.stream(order).map(j -> points.get(j).column).toArray();
    double[] sorted = Matrices.entries(times, order);
    requireDistinct(name, header, columns, sorted);

    String key = "data.curves." + name;
    String ends =
        Words.quote(header.get(columns[0]))
            + " to "
            + Words.quote(header.get(columns[columns.length - 1]));
    Consumer<Events> notes =
        events -> {
          if (repaired) {
            events.notice(
                EventCode.MINUS_RESTORED,
                "In the column names of "
                    + name
                    + ", a leading dot was read as the minus sign that R replaces. Set its grid in"
                    + " data.curves if that is wrong.");
          }
          if (!header.get(columns[0]).contains(points.get(order[0]).number)) {
            events.notice(
                EventCode.MINUS_RESTORED,
                "The column "
                    + Words.quote(header.get(columns[0]))
                    + " was read as t = "
                    + Words.exact(sorted[0])
                    + ". List "
                    + key
                    + ".columns if that is wrong.");
          }
          if (written && clock.areTimes()) {
            events.notice(
                EventCode.CLOCK_TIMES,
                "The columns "
                    + ends
                    + " were read as clock times, from hour "
                    + Words.rounded(sorted[0])
                    + " to "
                    + Words.rounded(sorted[sorted.length - 1])
                    + ". Set "
                    + key
                    + ".grid for other values of t, and list "
                    + key
                    + ".columns for another order.");
          } else if (written && grid == null && clock.mayBeTimes()) {
            events.warn(
                EventCode.MAYBE_CLOCK_TIMES,
                "The columns "
                    + ends
                    + " look like clock times, but are not evenly spaced, and were read as plain"
                    + " numbers. State "
                    + key
                    + ".grid to settle it.");
          }
        };
    if (grid == null) {
      return new GridPoints(columns, Grid.of(sorted), notes);
    }
    // Names that descend, or that are the stated points themselves, already say which is which.
    boolean namesDescend = IntStream.range(1, times.length).allMatch(j -> times[j] < times[j - 1]);
    Grid statedPoints = grid.forColumns(columns.length);
    if (namesDescend || Arrays.equals(sorted, statedPoints.points())) {
      return new GridPoints(columns, statedPoints, notes);
    }
    GridPoints paired = stated(name, columns, grid, header);
    return new GridPoints(paired.columns, paired.grid, notes.andThen(paired.notes));
  }

  private static void requireDistinct(
      String name, List<String> header, int[] columns, double[] times) {
    for (int j = 0; j < columns.length; j++) {
      if (Double.isNaN(times[j]) || (j > 0 && times[j] == times[j - 1])) {
        throw new InputException(
            "the header's column "
                + (columns[j] + 1)
                + ", "
                + Words.quote(header.get(columns[j]))
                + (Double.isNaN(times[j])
                    ? ", names no grid point"
                    : ", is a duplicate: it names the same grid point as "
                        + Words.quote(header.get(columns[j - 1]))),
            "Rename or remove it, or list the columns in data.curves."
                + name
                + ".columns with a grid.");
      }
    }
  }
}
