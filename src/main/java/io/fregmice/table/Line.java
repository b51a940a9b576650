package io.fregmice.table;

import java.util.Arrays;
import java.util.List;

/**
 * A row of a table.
 *
 * @param number where it is in the file, or 0 if that is not known
 */
public record Line(long number, Cell[] cells) {
  /** Returns a row of text. */
  public static Line of(long number, String[] texts) {
    Cell[] cells = new Cell[texts.length];
    Arrays.setAll(cells, c -> Cell.of(texts[c]));
    return new Line(number, cells);
  }

  /** Returns a cell, which is empty past the row's end. */
  public Cell cell(int column) {
    return column < cells.length ? cells[column] : Cell.EMPTY;
  }

  public boolean isEmpty() {
    for (Cell cell : cells) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  Line withWidth(int width) {
    Cell[] fitted = new Cell[width];
    Arrays.setAll(fitted, this::cell);
    return new Line(number, fitted);
  }

  List<String> texts() {
    return Arrays.stream(cells).map(Cell::text).toList();
  }

  long filled() {
    return Arrays.stream(cells).filter(cell -> !cell.isEmpty()).count();
  }

  long numbers() {
    return Arrays.stream(cells).filter(Cell::looksNumeric).count();
  }
}
