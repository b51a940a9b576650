package io.fregmice.app.input;

import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Picks rows of a long table.
 *
 * @param allowed the values that each filtered column may have
 */
record RowFilter(Map<Integer, List<String>> allowed) implements Serializable {
  static RowFilter of(Rows rows, Map<String, List<String>> where, String key) {
    Map<Integer, List<String>> allowed = new TreeMap<>();
    where.forEach(
        (column, values) ->
            allowed.put(Table.require(rows.header(), column, rows.source(), key), values));
    return new RowFilter(allowed);
  }

  /** A row whose cell is unknown passes, and is refused when its cells are required. */
  boolean passes(Line line, Cells cells) {
    for (Map.Entry<Integer, List<String>> filter : allowed.entrySet()) {
      Cell cell = line.cell(filter.getKey());
      if (cell.readable()
          && filter.getValue().stream().noneMatch(value -> cells.matches(cell, value))) {
        return false;
      }
    }
    return true;
  }

  /** A cell by which a row passed. */
  record Picked(int column, Cell cell) implements Serializable {}

  /** Notes the cells of a row that passed, in the columns that allow several values. */
  void note(Line line, Set<Picked> picked) {
    for (Map.Entry<Integer, List<String>> filter : allowed.entrySet()) {
      if (filter.getValue().size() > 1) {
        picked.add(new Picked(filter.getKey(), line.cell(filter.getKey())));
      }
    }
  }

  /** Returns the listed values that no such cell has, each with its column. */
  List<String> unmatched(Set<Picked> picked, Cells cells, String[] header) {
    List<String> unmatched = new ArrayList<>();
    allowed.forEach(
        (column, values) -> {
          for (String value : values.size() > 1 ? values : List.<String>of()) {
            if (picked.stream()
                .noneMatch(each -> each.column == column && cells.matches(each.cell, value))) {
              unmatched.add(header[column] + " " + Words.quote(value));
            }
          }
        });
    return unmatched;
  }
}
