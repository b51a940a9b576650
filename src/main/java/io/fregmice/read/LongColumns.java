package io.fregmice.read;

import io.fregmice.data.InputException;
import io.fregmice.data.Words;
import io.fregmice.table.Cell;
import io.fregmice.table.Line;
import io.fregmice.table.MemoryBudget;
import io.fregmice.table.Rows;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Where a long file keeps a curve, and which of its rows count.
 *
 * @param where the values that each filtered column may have
 */
public record LongColumns(
    String source,
    List<String> header,
    int id,
    int t,
    int value,
    Map<Integer, List<String>> where,
    Cells cells)
    implements Serializable {
  /** Gathers the rows by subject, on this machine. */
  public Map<String, Series> gather(Rows rows) {
    Map<String, Series> bySubject = new HashMap<>();
    MemoryBudget budget = new MemoryBudget(source);
    rows.forEach(
        line -> {
          if (add(bySubject, line)) {
            budget.spend(Series.BYTES_PER_POINT);
          }
        });
    return bySubject;
  }

  /** Adds a row to its subject's series, and returns whether it passed the filter. */
  public boolean add(Map<String, Series> bySubject, Line line) {
    Cell[] row = line.required().cells();
    long number = line.number();
    for (Map.Entry<Integer, List<String>> filter : where.entrySet()) {
      if (filter.getValue().stream()
          .noneMatch(allowed -> cells.matches(row[filter.getKey()], allowed))) {
        return false;
      }
    }
    IntFunction<String> place =
        column ->
            source
                + (number > 0
                    ? ", row " + number
                    : ", a row of subject " + Words.quote(row[id].text()))
                + ", column "
                + Words.quote(header.get(column));
    // A declared missing code, such as 99, is an ordinary time.
    double plain = cells.number(row[t]);
    double time = Double.isNaN(plain) ? cells.value(row[t], () -> place.apply(t), "") : plain;
    double observed = cells.curveValue(row[value], () -> place.apply(value));
    if (Double.isNaN(time) && Double.isNaN(observed)) {
      return false;
    }
    if (Double.isNaN(time) || row[id].isEmpty()) {
      throw new InputException(
          place.apply(row[id].isEmpty() ? id : t)
              + ": this is missing, so the value has no place. Fill it in, or remove the row.");
    }
    bySubject.computeIfAbsent(row[id].text(), unused -> new Series()).add(time, observed);
    return true;
  }
}
