package io.fregmice.app.input;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.DataChoice;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The columns that together identify a row. There are none where rows go by their numbers. */
record IdColumns(List<Integer> columns) implements Serializable {
  static IdColumns require(Rows rows, List<String> names, String key) {
    return new IdColumns(
        names.stream()
            .map(name -> Table.require(rows.header(), name, rows.source(), key))
            .toList());
  }

  /** Returns the columns that a job names; else those of a long file's id, or the one named id. */
  static IdColumns of(Rows rows, DataChoice data) {
    if (!data.id().isEmpty()) {
      return require(rows, data.id(), "data.id");
    }
    return Stream.concat(
            data.longFiles().stream().map(CurveChoice.LongFile::id), Stream.of(List.of("id")))
        .map(
            names ->
                names.stream().map(name -> Table.find(rows.header(), name, rows.source())).toList())
        .filter(columns -> !columns.contains(-1))
        .findFirst()
        .map(IdColumns::new)
        .orElseGet(() -> new IdColumns(List.of()));
  }

  IdColumns with(int column) {
    return new IdColumns(Stream.concat(columns.stream(), Stream.of(column)).toList());
  }

  boolean isEmpty() {
    return columns.isEmpty();
  }

  /** Whether a column is the whole id. A part of one, such as the visit, is a variable too. */
  boolean isOnly(int column) {
    return columns.equals(List.of(column));
  }

  /** Returns a row's id. Parts are joined by a slash, so a slash within one is escaped. */
  String in(IntFunction<Cell> row) {
    return columns.size() == 1
        ? row.apply(columns.get(0)).text()
        : columns.stream()
            .map(c -> row.apply(c).text().replace("\\", "\\\\").replace("/", "\\/"))
            .collect(joining("/"));
  }
}
