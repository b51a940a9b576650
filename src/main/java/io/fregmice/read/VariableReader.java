package io.fregmice.read;

import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.data.Words;
import io.fregmice.job.CurveChoice;
import io.fregmice.job.FileChoice;
import io.fregmice.job.VariableChoice;
import io.fregmice.linalg.Matrices;
import io.fregmice.table.Cell;
import io.fregmice.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Reads one variable's values, from a column, a wide curve or a long file.
 *
 * @param ids the subjects' ids; empty if the table has no id column
 * @param missing the job's missing codes
 */
record VariableReader(
    Table table,
    List<String> ids,
    List<String> missing,
    Function<FileChoice, Sources.LongTable> longFiles) {
  Column column(Catalogue.Entry entry, VariableChoice choice, Cells cells, Events log) {
    BitSet discarded = discarded(entry.name(), choice, cells, log);
    Typing typing = new Typing(entry.name(), choice, log);
    if (entry.wide() != null) {
      return wide(entry.wide(), entry.declared() == null, typing, discarded, cells, log);
    }
    CurveChoice declared = entry.declared();
    if (declared == null || declared.file() == null) {
      List<Cell> given = new ArrayList<>(table.column(entry.column()));
      discarded.stream().forEach(row -> given.set(row, Cell.EMPTY));
      return typing.scalar(given, cells, row -> table.place(row, entry.column()));
    }
    if (ids.isEmpty()) {
      throw new InputException(
          table.source()
              + " has no id column to join "
              + declared.file().file().path()
              + " to. Name it in data.id.");
    }
    Sources.LongTable rows = longFiles.apply(declared.file().file());
    LongCurve curve =
        new LongCurve(entry.name(), declared.file(), declared.grid(), rows, missing, ids, log);
    double[][] values = curve.rows();
    discarded.stream()
        .forEach(row -> values[row] = Matrices.filled(curve.grid().size(), Double.NaN));
    return typing.numeric(
        curve.grid(),
        values,
        (row, t) ->
            rows.rows().source()
                + ", subject "
                + Words.quote(ids.get(row))
                + " at t = "
                + Words.exact(curve.grid().at(t)));
  }

  private Column wide(
      WideCurve curve, boolean found, Typing typing, BitSet discarded, Cells cells, Events log) {
    int[] columns = curve.columns();
    Limits.checkMemory(
        3 * 8.0 * table.size() * columns.length, Runtime.getRuntime().maxMemory(), table.source());
    List<String> strays = found ? curve.strays(table.header()) : List.of();
    if (!strays.isEmpty()) {
      log.warn(
          "columns-left-out",
          Words.list(strays)
              + " looked like columns of "
              + curve.name()
              + " but are named differently, and were left out. Rename them, or set data.curves."
              + curve.name()
              + ".columns.");
    }
    int far = found ? curve.farPoint() : -1;
    if (far >= 0) {
      log.warn(
          "stray-column",
          "The column "
              + table.header().get(columns[far])
              + " lies far from the rest of the grid of "
              + curve.name()
              + ". If it is no part of the curve, rename it; if it is, declare "
              + curve.name()
              + " in data.curves.");
    }
    if (curve.repaired()) {
      log.notice(
          "minus-restored",
          "In the column names of "
              + curve.name()
              + ", a leading dot was read as the minus sign that R replaces. Set its grid in"
              + " data.curves if that is wrong.");
    }
    double[] absent = Matrices.filled(columns.length, Double.NaN);
    double[][] rows = new double[table.size()][];
    Arrays.setAll(
        rows,
        row -> {
          double[] values = new double[columns.length];
          Arrays.setAll(
              values,
              t ->
                  discarded.get(row)
                      ? Double.NaN
                      : cells.curveValue(
                          table.cell(row, columns[t]), () -> table.place(row, columns[t])));
          return Arrays.equals(values, absent) ? absent : values;
        });
    return typing.numeric(curve.grid(), rows, (row, t) -> table.place(row, columns[t]));
  }

  /** Returns the rows in which missing-when discards a variable. */
  private BitSet discarded(String name, VariableChoice choice, Cells cells, Events log) {
    BitSet discarded = new BitSet();
    String key = "variables." + name + ".missing-when";
    choice
        .missingWhen()
        .forEach(
            (flag, values) -> {
              int column = Table.require(table.header(), flag, table.source(), key);
              for (String value : values) {
                int[] rows =
                    IntStream.range(0, table.size())
                        .filter(row -> cells.matches(table.cell(row, column), value))
                        .toArray();
                Arrays.stream(rows).forEach(discarded::set);
                if (rows.length == 0) {
                  log.warn(
                      "flag-unused",
                      key
                          + " lists "
                          + Words.quote(value)
                          + ", which "
                          + flag
                          + " never is. Check its spelling.");
                }
              }
            });
    if (!discarded.isEmpty()) {
      log.notice(
          "missing-when",
          name
              + " was discarded in "
              + Words.count(discarded.cardinality(), "subject")
              + " by missing-when.");
    }
    return discarded;
  }
}
