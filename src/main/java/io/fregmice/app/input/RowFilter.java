package io.fregmice.app.input;

import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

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

  /** Marks the values that a row has, numbered through all the filters in turn. */
  void markMatches(Line line, Cells cells, BitSet matched) {
    int place = 0;
    for (Map.Entry<Integer, List<String>> filter : allowed.entrySet()) {
      for (String value : filter.getValue()) {
        if (!matched.get(place) && cells.matches(line.cell(filter.getKey()), value)) {
          matched.set(place);
        }
        place++;
      }
    }
  }

  /** Returns the values that were never marked, each with its column. */
  List<String> unmatched(BitSet matched, String[] header) {
    List<String> all = new ArrayList<>();
    allowed.forEach(
        (column, values) ->
            values.forEach(value -> all.add(header[column] + " " + Words.quote(value))));
    return IntStream.range(0, all.size()).filter(j -> !matched.get(j)).mapToObj(all::get).toList();
  }
}
