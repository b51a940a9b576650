package io.fregmice.app.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.univocity.parsers.common.TextWritingException;
import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import io.fregmice.files.Location;
import io.fregmice.files.table.DelimitedRows;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.StringReader;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Writes CSV in UTF-8. Numbers keep full precision, and text never becomes a spreadsheet formula.
 */
public final class Csv {
  private static final String FORMULA_STARTS = "=+-@\t\r\n";

  private final CsvWriter writer;
  private final String missing;

  private Csv(Writer out, String missing) {
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.getFormat().setLineSeparator("\n");
    settings.getFormat().setComment('\0');
    settings.setQuoteEscapingEnabled(true);
    settings.setQuotationTriggers('\r', '\n', ';', '\t');
    settings.setNormalizeLineEndingsWithinQuotes(false);
    settings.trimValues(false);
    settings.setMaxColumns(Limits.COLUMNS + 8);
    writer = new CsvWriter(out, settings);
    this.missing = missing;
  }

  /** Writes a table in which NaN is an empty cell. */
  static void write(Location file, List<String> header, Consumer<Csv> rows) {
    write(file, header, "", rows);
  }

  static void write(Location file, List<String> header, String missing, Consumer<Csv> rows) {
    file.write(
        stream -> {
          Writer out = new OutputStreamWriter(stream, UTF_8);
          Csv csv = new Csv(out, missing);
          try {
            csv.row(header);
            rows.accept(csv);
            csv.writer.flush();
          } catch (IllegalStateException | TextWritingException e) {
            // The library wraps a failure of the disk, and quotes the row in its message.
            throw ExceptionUtils.getRootCause(e) instanceof IOException cause
                ? cause
                : new IOException(e);
          }
          out.flush();
        });
  }

  /** Writes a row of text and numbers. A list stands for its items. */
  void row(Object... cells) {
    List<String> texts = new ArrayList<>();
    for (Object cell : cells) {
      (cell instanceof List<?> list ? list : List.of(cell))
          .forEach(item -> texts.add(format(item)));
    }
    writer.writeRow(texts.toArray(String[]::new));
  }

  private String format(Object cell) {
    if (cell instanceof Double number) {
      return number.isNaN()
          ? missing
          : number.isInfinite() ? (number > 0 ? "Inf" : "-Inf") : digits(number);
    }
    String text = cell.toString();
    return isFormula(text) ? "'" + text : text;
  }

  /** The same as {@link Words#exact}, several times as fast as Java 17 writes a fraction. */
  private static String digits(double number) {
    return number == Math.rint(number) ? Words.exact(number) : NumberOutput.toString(number, true);
  }

  private static boolean isFormula(String text) {
    if (text.isEmpty() || Character.isLetterOrDigit(text.charAt(0))) {
      return false;
    }
    String start = text.replaceFirst("^ +", "");
    return !start.matches("[-+]*")
        && FORMULA_STARTS.indexOf(start.charAt(0)) >= 0
        && Double.isNaN(Words.number(text));
  }

  /** Reads back a table that this class wrote, each row by column name, with its text as it was. */
  static List<Map<String, String>> read(Location file) {
    List<String[]> lines =
        DelimitedRows.parser(',').parseAll(new StringReader(new String(file.read(), UTF_8)));
    return lines.stream()
        .skip(1)
        .map(
            line -> {
              Map<String, String> row = new HashMap<>();
              for (int c = 0; c < Math.min(line.length, lines.get(0).length); c++) {
                row.put(
                    lines.get(0)[c],
                    line[c].startsWith("'") && isFormula(line[c].substring(1))
                        ? line[c].substring(1)
                        : line[c]);
              }
              return row;
            })
        .toList();
  }
}
