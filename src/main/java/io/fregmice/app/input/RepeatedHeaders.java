package io.fregmice.app.input;

import io.fregmice.files.table.Table;
import io.fregmice.files.table.Texts;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/** Finds the rows that repeat the header, as where files were joined end to end. */
final class RepeatedHeaders {
  private RepeatedHeaders() {}

  static Table removed(Table table, Events events) {
    List<String> header = table.header();
    BitSet found = new BitSet();
    // Most rows differ in their first cell that has a name. A large table's curves read as empty
    // here.
    int[] named = Tabulate.where(header.size(), c -> !header.get(c).isEmpty());
    for (int row = 0; row < table.size() && named.length > 1; row++) {
      int own = row;
      IntPredicate same = c -> table.cell(own, c).text().equals(header.get(c));
      found.set(
          row,
          Arrays.stream(named).allMatch(c -> same.test(c) || table.cell(own, c).isEmpty())
              && Arrays.stream(named)
                  .filter(c -> !Texts.looksNumeric(header.get(c)))
                  .anyMatch(same));
    }
    if (found.isEmpty()) {
      return table;
    }
    events.notice(
        EventCode.HEADER_REPEATED,
        table.source()
            + " repeats its header, first in row "
            + table.number(found.nextSetBit(0))
            + ". Such rows were left out.");
    return table.without(found);
  }
}
