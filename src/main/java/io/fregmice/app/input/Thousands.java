package io.fregmice.app.input;

import io.fregmice.files.table.Cell;
import io.fregmice.math.probability.Moments;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.Iterator;
import java.util.stream.Stream;

/** Refuses a variable in which a point seems to group thousands, as in 950 beside 1.204. */
final class Thousands {
  /**
   * Whole numbers so many times the others, if those were decimals, are no values of the same
   * thing.
   */
  private static final double FAR = 10;

  private Thousands() {}

  /** Takes some of a variable's cells, and the name of their place. */
  static void refuse(Stream<Cell> given, Cells cells, String place) {
    if (!cells.assumesPoint()) {
      return;
    }
    Moments grouped = new Moments(1);
    String example = "";
    double largestWhole = 0;
    for (Iterator<Cell> each = given.iterator(); each.hasNext(); ) {
      Cell cell = each.next();
      double value = cells.isMissing(cell) ? Double.NaN : Math.abs(cells.number(cell));
      if (Double.isNaN(value)) {
        continue;
      }
      if (Cells.POINT_GROUPED.matcher(cell.written()).matches()) {
        grouped.add(0, value);
        example = cell.written();
      } else if (cell.written().matches("[-+]?\\d{1,3}")) {
        largestWhole = Math.max(largestWhole, value);
      } else {
        return;
      }
    }
    if (!example.isEmpty() && largestWhole >= 100 && largestWhole > FAR * grouped.mean(0)) {
      throw new InputException(
          place,
          Words.quote(example)
              + " stands beside "
              + Words.exact(largestWhole)
              + ", so its point may group thousands",
          "Set data.decimal to comma if it means "
              + example.replace(".", "")
              + ", or to point if it is a decimal.");
    }
  }
}
