package io.fregmice.read;

import io.fregmice.data.InputException;
import io.fregmice.data.Words;
import io.fregmice.io.Fingerprint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table in memory. Each row is one string and its cells' ends, a fraction of a string a cell. */
public final class Table {
  private record Line(long number, String text, int[] ends) {}

  private final Rows origin;
  private final List<String> header;
  private final List<Line> lines = new ArrayList<>();

  public Table(Rows rows) {
    origin = rows;
    header = rows.header();
    MemoryBudget budget = new MemoryBudget(rows.source());
    StringBuilder text = new StringBuilder();
    rows.forEach(
        (number, cells) -> {
          text.setLength(0);
          int[] ends = new int[cells.length];
          for (int c = 0; c < cells.length; c++) {
            ends[c] = text.append(cells[c]).length();
          }
          budget.spend(text.length() + 4L * ends.length + 96);
          lines.add(new Line(number, text.toString(), ends));
        });
    if (lines.isEmpty()) {
      throw new InputException(
          rows.source()
              + ": there are no rows below the header. Check that this is the right file or"
              + " sheet.");
    }
  }

  Rows origin() {
    return origin;
  }

  String source() {
    return origin.source();
  }

  List<String> header() {
    return header;
  }

  int size() {
    return lines.size();
  }

  String cell(int row, int column) {
    Line line = lines.get(row);
    return line.text.substring(column == 0 ? 0 : line.ends[column - 1], line.ends[column]);
  }

  List<String> column(int column) {
    return IntStream.range(0, size()).mapToObj(row -> cell(row, column)).toList();
  }

  long number(int row) {
    return lines.get(row).number;
  }

  String place(int row, int column) {
    return source() + ", row " + number(row) + ", column " + Words.quote(header.get(column));
  }

  /** Returns the digest of the header and cells. */
  public String digest() {
    return Fingerprint.of(
        Stream.concat(
            header.stream(), lines.stream().map(line -> Arrays.toString(line.ends) + line.text)));
  }

  /** Returns the column of this name, or else the one that differs from it only by case, or −1. */
  static int find(List<String> header, String name, String source) {
    int[] found =
        IntStream.range(0, header.size()).filter(c -> header.get(c).equals(name)).toArray();
    if (found.length == 0) {
      found =
          IntStream.range(0, header.size())
              .filter(c -> Cells.sameName(header.get(c), name))
              .toArray();
    }
    if (found.length > 1) {
      throw new InputException(
          source
              + ": columns "
              + (found[0] + 1)
              + " and "
              + (found[1] + 1)
              + " of the header are both named "
              + Words.quote(name)
              + ". Rename or remove the duplicate.");
    }
    return found.length == 0 ? -1 : found[0];
  }

  /** Returns the column that a key names, or refuses. */
  static int require(List<String> header, String name, String source, String key) {
    int column = find(header, name, source);
    if (column < 0) {
      throw new InputException(
          source
              + ": there is no column "
              + Words.quote(name)
              + ", which "
              + key
              + " names. "
              + Words.suggest(name, header));
    }
    return column;
  }
}
