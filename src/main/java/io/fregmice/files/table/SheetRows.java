package io.fregmice.files.table;

import static java.util.Objects.requireNonNull;

import io.fregmice.files.Location;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One sheet of an xlsx workbook. A formula counts as its last calculated value. */
final class SheetRows implements Rows {
  private static final Cell UNCALCULATED =
      Cell.unreadable(
          "this is a formula that was never calculated. Open the workbook in a spreadsheet,"
              + " recalculate it and save it; or write values in place of formulas.");

  private static final Cell STRAY_DATE =
      Cell.unreadable(
          "this is formatted as a date, among numbers. A spreadsheet turns a typed 1.5 or 3/4 into"
              + " one. Format the cell as a number, and type it again.");

  private final Location file;
  private final FileChoice choice;
  private final Workbook workbook;
  private final String part;
  private final Header header;
  private final SheetLooks looks;
  private final String name;

  /** The columns in which some formula has a result, found when first needed. */
  private @Nullable BitSet withResults;

  SheetRows(Location file, FileChoice choice, Events events) {
    this.file = file;
    this.choice = choice;
    workbook = new Workbook(file);
    name = sheet();
    part = requireNonNull(workbook.sheets().get(name));
    header = header(part, events);
    looks = new SheetLooks(workbook, part, header.number());
    looks.report(file.toString(), header.names(), events);
    if (guessesSheet()) {
      noteSheets(events);
    }
  }

  private Header header(String sheetPart, Events events) {
    List<Line> sample = new ArrayList<>();
    StoredCell.walk(
        workbook,
        sheetPart,
        (number, hidden, stored) -> {
          Line line = new Line(number, cells(stored, this::cell));
          return line.isEmpty()
              || number <= choice.skip()
              || (sample.add(line) && sample.size() < Header.SAMPLE);
        },
        range -> {});
    int width = sample.stream().mapToInt(line -> line.cells().length).max().orElse(0);
    sample.replaceAll(line -> line.withWidth(width));
    return Header.find(sample, choice, file.toString(), events);
  }

  private boolean guessesSheet() {
    return choice.sheet() == null && workbook.sheets().size() > 1;
  }

  /** A sheet with the same columns is another version of the data, or more of them. */
  private void noteSheets(Events events) {
    List<String> twins =
        workbook.sheets().keySet().stream()
            .filter(other -> !other.equals(name) && workbook.shows(other) && hasSameHeader(other))
            .map(Words::quote)
            .toList();
    if (twins.isEmpty()) {
      events.notice(
          EventCode.SHEET,
          file
              + " has the sheets "
              + Words.list(workbook.sheets().keySet())
              + ", and "
              + (workbook.sheets().keySet().iterator().next().equals(name)
                  ? "the first"
                  : Words.quote(name) + ", the first that shows cells,")
              + " was read. Set data.sheet for another.");
    } else {
      events.warn(
          EventCode.SHEET,
          file
              + ": only the sheet "
              + Words.quote(name)
              + " was read, and "
              + Words.list(twins)
              + " has the same columns. Name the right one in data.sheet, or join them if each has"
              + " some of the subjects.");
    }
  }

  private boolean hasSameHeader(String other) {
    try {
      return header(requireNonNull(workbook.sheets().get(other)), new Events())
          .names()
          .equals(header.names());
    } catch (InputException empty) {
      return false;
    }
  }

  private String sheet() {
    List<String> names = List.copyOf(workbook.sheets().keySet());
    String asked = choice.sheet();
    if (asked == null) {
      return names.stream().filter(workbook::shows).findFirst().orElse(names.get(0));
    }
    return Stream.concat(
            names.stream().filter(asked::equalsIgnoreCase),
            names.stream().filter(each -> asked.equals(Integer.toString(names.indexOf(each) + 1))))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    file,
                    "there is no sheet " + Words.quote(asked) + ", which data.sheet names",
                    Words.suggest(asked, names)));
  }

  private static Cell[] cells(List<StoredCell> stored, Function<StoredCell, Cell> meaning) {
    Cell[] cells = new Cell[stored.stream().mapToInt(StoredCell::column).max().orElse(-1) + 1];
    Arrays.fill(cells, Cell.EMPTY);
    stored.forEach(cell -> cells[cell.column()] = meaning.apply(cell));
    return cells;
  }

  /** Below the header, a date among numbers is a slip, and elapsed hours are a length of time. */
  private Cell bodyCell(StoredCell stored) {
    Cell cell = cell(stored);
    NumberFormat format = cell.isNumber() ? workbook.format(stored.style()) : NumberFormat.PLAIN;
    if (format == NumberFormat.DATE) {
      return looks.isOfNumbers(stored.column())
          ? STRAY_DATE
          : Cell.of(cell.number() + workbook.dateShift());
    }
    return format == NumberFormat.ELAPSED && Math.abs(cell.number()) < 1e6
        ? Cell.ofElapsed(Duration.ofSeconds(Math.round(cell.number() * 86_400)), cell.number())
        : cell;
  }

  private Cell cell(StoredCell stored) {
    if (stored.isPlaceholder() && isUncalculated(stored)) {
      return UNCALCULATED;
    }
    String value = stored.value();
    if (value == null || value.isEmpty()) {
      return Cell.EMPTY;
    }
    return switch (stored.type()) {
      case "s" -> Cell.of(workbook.sharedString(Integer.parseInt(value)));
      case "b" -> Cell.of(value.matches("0|false") ? "FALSE" : "TRUE");
      case "", "n" -> number(value, stored.style());
      default -> Cell.of(value);
    };
  }

  /** A time of day is stored as a fraction of a day. In a header it must read as it is shown. */
  private Cell number(String value, int style) {
    double number = Words.number(value);
    if (Double.isNaN(number)) {
      return Cell.of(value);
    }
    NumberFormat format = workbook.format(style);
    if ((format != NumberFormat.CLOCK && format != NumberFormat.ELAPSED)
        || number < 0
        || number >= 4) {
      return Cell.of(number);
    }
    long seconds = Math.round(number * 86_400);
    String clock =
        String.format(
            Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    return new Cell(clock.replaceFirst(":00$", ""), number, true);
  }

  /** A result of 0 or empty text is doubted only where nothing shows that it was calculated. */
  private boolean isUncalculated(StoredCell cell) {
    String value = cell.value();
    if (value == null || (value.isEmpty() && !cell.type().matches("str|inlineStr"))) {
      return true;
    }
    return workbook.awaitsCalculation()
        ? !withResults().get(cell.column())
        : !workbook.isCalculated() && !value.isEmpty() && withResults().isEmpty();
  }

  private BitSet withResults() {
    if (withResults == null) {
      BitSet columns = new BitSet();
      StoredCell.walk(
          workbook,
          part,
          (number, hidden, cells) -> {
            cells.stream()
                .filter(cell -> cell.formula() && !cell.isPlaceholder())
                .forEach(cell -> columns.set(cell.column()));
            return true;
          },
          range -> {});
      withResults = columns;
    }
    return withResults;
  }

  @Override
  public void walk(Predicate<Line> wantsMore) {
    Predicate<Line> body = header.body(wantsMore);
    Map<SheetLooks.Merge, Cell> open = new HashMap<>();
    StoredCell.walk(
        workbook,
        part,
        (number, hidden, stored) -> {
          Line given = new Line(number, cells(stored, this::bodyCell));
          Line line = given.withWidth(header.names().size());
          open.keySet().removeIf(merge -> merge.last() < number);
          looks.mergesFrom(number).stream()
              .filter(merge -> merge.column() < line.cells().length)
              .forEach(merge -> open.put(merge, line.cell(merge.column())));
          open.forEach((merge, cell) -> line.cells()[merge.column()] = cell);
          return given.isEmpty() || body.test(line);
        },
        range -> {});
  }

  @Override
  public String source() {
    return file + (guessesSheet() ? " (its first sheet; data.sheet picks another)" : "");
  }

  @Override
  public List<String> header() {
    return header.names();
  }

  @Override
  public @Nullable Character decimal() {
    return choice.decimal();
  }
}
