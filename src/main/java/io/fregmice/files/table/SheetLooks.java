package io.fregmice.files.table;

import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a sheet shows beyond its values: merged cells, hidden rows and number formats. */
final class SheetLooks {
  private static final Pattern RANGE = Pattern.compile("([A-Za-z]+)(\\d{1,9}):[A-Za-z]+(\\d{1,9})");

  /** A cell that is merged with those below it, down to a row. */
  record Merge(int column, long last) {}

  private final Map<Long, List<Merge>> merges = new HashMap<>();

  /** For each format, its number of cells in each column. */
  private final Map<NumberFormat, SortedMap<Integer, Long>> counts =
      new EnumMap<>(NumberFormat.class);

  private long hiddenRows;
  private boolean percentHeader;

  /** Looks through a sheet whose header ends in this row. */
  SheetLooks(Workbook workbook, String part, long header) {
    StoredCell.walk(
        workbook,
        part,
        (number, hidden, cells) -> {
          hiddenRows +=
              hidden && number > header && cells.stream().anyMatch(cell -> cell.value() != null)
                  ? 1
                  : 0;
          for (StoredCell cell : cells) {
            NumberFormat format = workbook.format(cell.style());
            if (cell.isNumber() && number > header) {
              columns(format).merge(cell.column(), 1L, Long::sum);
            }
            percentHeader |= cell.isNumber() && number == header && format == NumberFormat.PERCENT;
          }
          return true;
        },
        range -> {
          Matcher ends = RANGE.matcher(range);
          if (ends.matches()
              && Long.parseLong(ends.group(2)) > header
              && !ends.group(2).equals(ends.group(3))) {
            merges
                .computeIfAbsent(Long.parseLong(ends.group(2)), unused -> new ArrayList<>())
                .add(new Merge(StoredCell.columnOf(ends.group(1)), Long.parseLong(ends.group(3))));
          }
        });
  }

  private SortedMap<Integer, Long> columns(NumberFormat format) {
    return counts.computeIfAbsent(format, unused -> new TreeMap<>());
  }

  /** Returns the merged cells that start in a row. */
  List<Merge> mergesFrom(long row) {
    return merges.getOrDefault(row, List.of());
  }

  /** Whether a column has more plain numbers than dates. */
  boolean isOfNumbers(int column) {
    return columns(NumberFormat.PLAIN).getOrDefault(column, 0L)
        > columns(NumberFormat.DATE).getOrDefault(column, 0L);
  }

  void report(String source, List<String> header, Events events) {
    Function<NumberFormat, List<String>> names =
        format ->
            columns(format).keySet().stream()
                .filter(c -> c < header.size())
                .map(c -> Words.quote(header.get(c)))
                .toList();
    if (hiddenRows > 0) {
      events.notice(
          EventCode.HIDDEN_ROWS,
          source
              + " has "
              + Words.count(hiddenRows, "hidden row")
              + ", read like the others. Leave rows out with data.subset.");
    }
    if (!merges.isEmpty()) {
      events.notice(
          EventCode.MERGED_CELLS,
          source + " has cells merged down several rows, and each of those rows got the value.");
    }
    List<String> percent =
        Stream.concat(
                Stream.of("the header").filter(unused -> percentHeader),
                names.apply(NumberFormat.PERCENT).stream())
            .toList();
    if (!percent.isEmpty()) {
      events.notice(
          EventCode.PERCENT_CELLS,
          source
              + " shows numbers as percent in "
              + Words.list(percent)
              + ". They were read as stored, so that 10% is 0.1.");
    }
    List<String> times =
        Stream.of(NumberFormat.CLOCK, NumberFormat.ELAPSED)
            .flatMap(format -> names.apply(format).stream())
            .distinct()
            .toList();
    if (!times.isEmpty()) {
      events.notice(
          EventCode.ELAPSED_TIMES,
          source
              + " shows hours and minutes in "
              + Words.list(times)
              + ". As a number each is in days, so that 6:00 is 0.25; as a curve's t, t-as gives"
              + " hours.");
    }
  }
}
