package io.fregmice.files.table;

import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The header of a file that may have title lines above it.
 *
 * @param number its last row in the file
 * @param names with an empty one in front if the rows begin with R's unheaded row names
 * @param footer the number of rows below the data, or −1 if the job does not say
 */
public record Header(long number, List<String> names, int footer) implements Serializable {
  /** The rows looked at to find the header and the delimiter. */
  static final int SAMPLE = 100;

  /** Finds the header among the first rows that are not empty. */
  static Header find(List<Line> sample, FileChoice choice, String source, Events events) {
    int skip = choice.skip();
    List<Line> lines = sample.stream().filter(line -> line.number() > skip).toList();
    if (lines.isEmpty()) {
      throw new InputException(
          source,
          "there is nothing in it" + (skip > 0 ? " below the skipped lines" : ""),
          "Check that this is the right file or sheet.");
    }
    int index = skip < 0 ? firstFull(lines) : 0;
    Optional<StackedHeader> stacked = Optional.empty();
    // The rows of a stacked header are not full, so it may start above the first that is.
    for (int top = 0; top <= index && stacked.isEmpty() && choice.headerRows() != 1; top++) {
      stacked = StackedHeader.at(lines.subList(top, lines.size()));
      index = stacked.isPresent() ? top : index;
    }
    Line first = lines.get(index);
    if (index > 0) {
      events.notice(
          EventCode.TITLE_LINES,
          source
              + ": the header is taken to be row "
              + first.number()
              + ". If that is wrong, set skip beside the file's path, as in data.skip.");
    }
    List<String> names = new ArrayList<>(stacked.map(StackedHeader::names).orElseGet(first::texts));
    int rows = Math.max(choice.headerRows(), stacked.map(StackedHeader::rows).orElse(1));
    int end = Math.min(index + rows, lines.size());
    if (stacked.isPresent()) {
      events.notice(
          EventCode.STACKED_HEADER,
          source
              + ": rows "
              + first.number()
              + " to "
              + lines.get(end - 1).number()
              + " were joined as one header, with names such as "
              + Words.quote(names.get(names.size() - 1))
              + ". Set data.header-rows to 1 if that is wrong.");
    }
    int imports = choice.headerRows() < 0 ? importRow(lines, end) : -1;
    if (imports >= 0) {
      events.notice(
          EventCode.UNITS_ROW,
          source
              + ": the rows down to "
              + lines.get(imports).number()
              + " hold a survey's questions and import ids, and were left out.");
      end = imports + 1;
    } else if (choice.headerRows() < 0
        && holdsUnits(lines.subList(end, lines.size()), choice.missing())) {
      events.notice(
          EventCode.UNITS_ROW,
          source
              + ": row "
              + lines.get(end).number()
              + " has words where the rows below have numbers. It was taken as units, and left out."
              + " Set data.header-rows to "
              + rows
              + " to keep it.");
      end++;
    }
    List<Line> below = lines.subList(end, lines.size());
    if (!below.isEmpty()
        && below.stream().allMatch(line -> line.cells().length == names.size() + 1)
        && below.stream().anyMatch(line -> !line.cells()[names.size()].isEmpty())) {
      if (below.stream().map(line -> line.cell(0).text()).distinct().count() == below.size()) {
        names.add(0, "");
        events.notice(
            EventCode.ROW_NAMES,
            source
                + ": each row has one more field than the header, so the first is taken as a row"
                + " name, as R does.");
      }
    }
    return new Header(lines.get(end - 1).number(), List.copyOf(names), choice.footer());
  }

  /**
   * Qualtrics puts each question, and then its import id, below the names. Returns that row, or −1.
   */
  private static int importRow(List<Line> lines, int from) {
    return IntStream.range(from, Math.min(from + 2, lines.size()))
        .filter(
            row ->
                2
                        * lines.get(row).texts().stream()
                            .filter(text -> text.matches("(?s)\\{\\s*[\"']ImportId.*"))
                            .count()
                    > lines.get(row).filled())
        .findFirst()
        .orElse(-1);
  }

  /** Returns the first row that is about as full as the data. */
  private static int firstFull(List<Line> lines) {
    long[] filled = lines.stream().mapToLong(Line::filled).sorted().toArray();
    long full = filled[(int) (0.75 * filled.length)];
    long enough = Math.max(Math.min(full, 2), full - Math.max(1, full / 3));
    int index = 0;
    while (lines.get(index).filled() < enough
        || (index + 1 < lines.size() && isBetterHeader(lines.get(index + 1), lines.get(index)))) {
      index++;
    }
    return index;
  }

  /** Whether the first row has words above numbers, and nothing that a subject would have. */
  private static boolean holdsUnits(List<Line> lines, List<String> missing) {
    if (lines.size() < 3 || lines.get(0).numbers() > 0) {
      return false;
    }
    Predicate<Cell> present =
        cell ->
            !Texts.isGap(cell.text()) && missing.stream().noneMatch(cell.text()::equalsIgnoreCase);
    Set<String> units = new HashSet<>();
    boolean labelled = false;
    for (int c = 0; c < lines.get(0).cells().length; c++) {
      int column = c;
      Cell cell = lines.get(0).cell(c);
      if (!present.test(cell)) {
        continue;
      }
      List<Cell> below =
          lines.stream().skip(1).map(line -> line.cell(column)).filter(present).toList();
      boolean numeric = 2 * below.stream().filter(Cell::looksNumeric).count() > below.size();
      // A level, a censored value or an id such as p01 shows a subject.
      if (!cell.readable()
          || below.contains(cell)
          || cell.text().matches(numeric ? "[<>].*" : ".*\\d.*")) {
        return false;
      }
      if (numeric) {
        units.add(cell.text());
      } else {
        labelled |=
            !below.isEmpty()
                && !cell.text().matches("(?iu)\\P{L}*(unit.{0,3}|einheit(en)?)?\\P{L}*");
      }
    }
    // A name and one word throughout, such as "refused", is more likely a subject too.
    return units.size() > (labelled ? 1 : 0);
  }

  /** Returns what takes all of a file's rows, and passes on those between header and footer. */
  Predicate<Line> body(Predicate<Line> wantsMore) {
    Deque<Line> held = new ArrayDeque<>();
    return line -> {
      if (line.number() <= number) {
        return true;
      }
      held.add(line);
      return held.size() <= footer || wantsMore.test(held.remove());
    };
  }

  private static boolean isBetterHeader(Line next, Line line) {
    return next.filled() > line.filled()
        && next.numbers() == 0
        && Arrays.stream(next.cells())
            .noneMatch(cell -> !cell.isEmpty() && Texts.isUsualMissingCode(cell.text()));
  }

  /** Returns a row with a cell for each column, which is broken if it is ragged. */
  public Line fit(Line line, Supplier<String> place) {
    Cell[] cells = line.cells();
    if (cells.length == names.size()) {
      return line;
    }
    boolean spare =
        cells.length > names.size()
            ? Arrays.stream(cells, names.size(), cells.length).allMatch(Cell::isEmpty)
            : names.subList(cells.length, names.size()).stream().allMatch(String::isEmpty);
    if (!spare) {
      return Line.broken(
          line.number(),
          place.get()
              + ": this row has "
              + Words.count(cells.length, "field")
              + " and the header "
              + names.size()
              + ", so column "
              + Math.min(cells.length + 1, names.size() + 1)
              + (cells.length < names.size()
                  ? " (" + Words.quote(names.get(cells.length)) + ") has no cell"
                  : " has no name")
              + ". Look for a lost or extra delimiter or quote, and remove notes below the table,"
              + " or count them in data.footer.");
    }
    return line.withWidth(names.size());
  }
}
