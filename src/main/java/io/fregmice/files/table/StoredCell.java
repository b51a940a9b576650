package io.fregmice.files.table;

import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * A cell as a sheet's XML has it.
 *
 * @param value null if it has none
 */
record StoredCell(int column, String type, int style, boolean formula, @Nullable String value) {
  /** Takes a sheet's rows in turn, and says whether to go on. */
  interface Sink {
    boolean take(long number, boolean hidden, List<StoredCell> cells);
  }

  /** Hands over a sheet's rows, and then the ranges of its merged cells. */
  static void walk(Workbook workbook, String part, Sink rows, Consumer<String> merged) {
    long[] number = {0};
    workbook.read(
        part,
        xml -> {
          if (xml.getLocalName().equals("mergeCell")) {
            merged.accept(Workbook.attribute(xml, "ref"));
          }
          if (!xml.getLocalName().equals("row")) {
            return true;
          }
          String stated = Workbook.attribute(xml, "r");
          boolean hidden = Workbook.attribute(xml, "hidden").matches("1|true");
          number[0] = stated.isEmpty() ? number[0] + 1 : Long.parseLong(stated);
          List<StoredCell> cells = new ArrayList<>();
          while (Workbook.nextWithin(xml, "row")) {
            if (xml.getLocalName().equals("c")) {
              cells.add(of(xml, cells.isEmpty() ? 0 : cells.get(cells.size() - 1).column + 1));
            }
          }
          return rows.take(number[0], hidden, cells);
        });
  }

  /** Returns the column of a reference such as B7, from 0; or −1 if it names none. */
  static int columnOf(String reference) {
    int letters = 0;
    for (int i = 0; i < Math.min(4, reference.length()) && reference.charAt(i) >= 'A'; i++) {
      letters = 26 * letters + Character.toUpperCase(reference.charAt(i)) - 'A' + 1;
    }
    return letters - 1;
  }

  private static StoredCell of(XMLStreamReader xml, int next) throws XMLStreamException {
    int stated = columnOf(Workbook.attribute(xml, "r"));
    int column = stated < 0 ? next : stated;
    if (column >= Limits.COLUMNS) {
      throw new XMLStreamException("no sheet has a column " + column);
    }
    String type = Workbook.attribute(xml, "t");
    String style = Workbook.attribute(xml, "s");
    boolean formula = false;
    String value = null;
    while (Workbook.nextWithin(xml, "c")) {
      switch (xml.getLocalName()) {
        case "f" -> formula = true;
        case "v" -> value = xml.getElementText().strip();
        case "is" -> value = Workbook.richText(xml);
        default -> {}
      }
    }
    return new StoredCell(
        column, type, style.isEmpty() ? 0 : Integer.parseInt(style), formula, value);
  }

  /** Whether it holds what programs that cannot calculate put in place of a result. */
  boolean isPlaceholder() {
    return formula && (value == null || value.isEmpty() || Words.number(value) == 0);
  }

  boolean isNumber() {
    return value != null && !value.isEmpty() && (type.isEmpty() || type.equals("n"));
  }
}
