package io.fregmice.table;

import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The header of a file that may have title lines above it.
 *
 * @param number its row in the file
 * @param names with an empty one in front if the rows begin with R's unheaded row names
 */
public record Header(long number, List<String> names) implements Serializable {
  /** The rows looked at to find the header and the delimiter. */
  static final int SAMPLE = 100;

  /**
   * Finds the header among the first rows that are not empty: the first about as full as the data.
   */
  static Header find(List<Line> sample, int skip, String source, Events events) {
    List<Line> lines = sample.stream().filter(line -> line.number() > skip).toList();
    if (lines.isEmpty()) {
      throw new InputException(
          source
              + ": there is nothing in it"
              + (skip > 0 ? " below the skipped lines" : "")
              + ". Check that this is the right file or sheet.");
    }
    int index = 0;
    if (skip < 0) {
      long[] filled = lines.stream().mapToLong(Line::filled).sorted().toArray();
      long full = filled[(int) (0.75 * filled.length)];
      long enough = Math.max(Math.min(full, 2), full - Math.max(1, full / 3));
      while (lines.get(index).filled() < enough
          || (index + 1 < lines.size() && isBetterHeader(lines.get(index + 1), lines.get(index)))) {
        index++;
      }
      if (index > 0) {
        events.notice(
            "title-lines",
            source
                + ": the header is taken to be row "
                + lines.get(index).number()
                + ". Set data.skip if that is wrong.");
      }
    }
    List<String> names = new ArrayList<>(lines.get(index).texts());
    List<Line> below = lines.subList(index + 1, lines.size());
    if (!below.isEmpty()
        && below.stream().allMatch(line -> line.cells().length == names.size() + 1)
        && below.stream().anyMatch(line -> !line.cells()[names.size()].isEmpty())) {
      if (below.stream().map(line -> line.cell(0).text()).distinct().count() == below.size()) {
        names.add(0, "");
        events.notice(
            "row-names",
            source
                + ": each row has one more field than the header, so the first is taken as a row"
                + " name, as R does.");
      }
    }
    return new Header(lines.get(index).number(), List.copyOf(names));
  }

  private static boolean isBetterHeader(Line next, Line line) {
    return next.filled() > line.filled()
        && next.numbers() == 0
        && Arrays.stream(next.cells())
            .noneMatch(cell -> !cell.isEmpty() && Texts.isUsualMissingCode(cell.text()));
  }

  /** Returns a row with a cell for each column, or refuses a ragged one. */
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
      throw new InputException(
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
              + ". Look for a lost or extra delimiter or quote, and remove notes below the table.");
    }
    return line.withWidth(names.size());
  }
}
