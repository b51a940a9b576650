package io.fregmice.app.input;

import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Table;
import io.fregmice.files.table.Texts;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the rows that summarise a table. A label such as Total is enough. One that could be a name,
 * such as Max, counts only if the row's numbers are that statistic of the rows above.
 */
final class SummaryRows {
  private static final int LAST_ROWS = 12;
  private static final int FEWEST_ABOVE = 3;

  /** With no label to go by, so many columns must agree. */
  private static final int FEWEST_UNLABELLED = 4;

  private static final Pattern SURE =
      Statistic.label(
          "((grand|overall|group|column|sample) )?(mean|average|avg|median|(sub)?totals?|std?[."
              + " ]*dev(iation)?|standard"
              + " (deviation|error)|variance|minimum|maximum|mittelwert|durchschnitt|summe|gesamt(ergebnis)?|standardabweichung|moyenne|[eé]cart.type|promedio|gemiddelde|totaal|totale)");
  private static final Pattern OTHER_STATISTIC =
      Statistic.label("\\d+ ?%( ?ci)?|ci|iqr|cv|range|mode|missing|skew(ness)?|kurtosis");

  /** A row's number in a column, the sorted values above it, and half a unit of its last digit. */
  private record Claim(double value, double[] above, double rounding) {
    boolean is(Statistic statistic) {
      return Math.abs(statistic.of(above) - value) <= 1.01 * rounding + 1e-7 * Math.abs(value);
    }

    /** Whether it has digits enough that a subject would not agree with a statistic by chance. */
    boolean isPrecise() {
      return rounding < 0.02 * Statistic.SD.of(above);
    }
  }

  private final Table table;
  private final IdColumns id;
  private final BitSet found = new BitSet();
  private final Map<Integer, double[]> numbers = new HashMap<>();

  SummaryRows(Table table, IdColumns id) {
    this.table = table;
    this.id = id;
  }

  BitSet find(Events events) {
    int tail = table.size() - LAST_ROWS;
    // Subtotals may stand anywhere, but only in the id's column is their label beyond doubt.
    for (int row = id.isEmpty() ? Math.max(FEWEST_ABOVE, tail) : FEWEST_ABOVE;
        row < table.size();
        row++) {
      String label = label(row);
      if (SURE.matcher(label).matches()
          || (row >= tail && (continues(row, label) || agrees(row, label)))) {
        found.set(row);
      }
    }
    if (!found.isEmpty()) {
      report(events);
    }
    return found;
  }

  private void report(Events events) {
    List<String> rows =
        found.stream()
            .mapToObj(
                row -> table.number(row) + (isStatistic(label(row)) ? " (" + label(row) + ")" : ""))
            .toList();
    int below = table.size() - found.length();
    events.warn(
        EventCode.SUMMARY_ROWS,
        table.source()
            + ": "
            + Words.count(rows.size(), "row")
            + " seemed to summarise the others, and went unused: "
            + Words.list(rows)
            + ". "
            + (below == 0 ? "" : "The " + Words.count(below, "row") + " below them stayed in. ")
            + "Set data.footer to the number of rows under the subjects, or to 0 to keep all.");
  }

  /** Returns the id; or, where there is none, the row's first text unless that is a level. */
  private String label(int row) {
    Cell own = id.isEmpty() ? Cell.EMPTY : table.cell(row, id.columns().get(0));
    if (!own.isEmpty()) {
      return own.text();
    }
    return firstText(row);
  }

  private String firstText(int row) {
    return textColumns(row)
        .limit(1)
        .filter(c -> !isLevel(row, c))
        .mapToObj(c -> table.cell(row, c).text())
        .findFirst()
        .orElse("");
  }

  private IntStream textColumns(int row) {
    return IntStream.range(0, table.header().size())
        .filter(c -> !table.cell(row, c).looksNumeric() && !Texts.isGap(table.cell(row, c).text()));
  }

  private boolean isLevel(int row, int column) {
    Cell cell = table.cell(row, column);
    return IntStream.range(0, row)
        .anyMatch(above -> !found.get(above) && table.cell(above, column).equals(cell));
  }

  private static boolean isStatistic(String label) {
    return SURE.matcher(label).matches()
        || OTHER_STATISTIC.matcher(label).matches()
        || Arrays.stream(Statistic.values()).anyMatch(statistic -> statistic.isCalled(label));
  }

  private boolean continues(int row, String label) {
    return found.get(row - 1) && isStatistic(label);
  }

  private boolean agrees(int row, String label) {
    return hasStatistics(row, label) && textColumns(row).noneMatch(c -> isLevel(row, c));
  }

  private boolean hasStatistics(int row, String label) {
    // A formula dragged across the row fills the id's column too, and the label stands elsewhere.
    String text = Texts.looksNumeric(label) ? firstText(row) : label;
    for (Statistic statistic : Statistic.values()) {
      if (statistic.isCalled(text) || SURE.matcher(text).matches()) {
        List<Claim> claims = claims(row).toList();
        long right = claims.stream().filter(claim -> claim.is(statistic)).count();
        if (right >= 2
            && (statistic.isOneOfTheValues()
                ? right == claims.size()
                : 2 * right > claims.size())) {
          return true;
        }
      }
    }
    return !text.matches(".*\\d.*")
        && Stream.of(Statistic.MEAN, Statistic.SD, Statistic.SUM)
            .anyMatch(
                statistic ->
                    claims(row).allMatch(claim -> claim.is(statistic))
                        && claims(row).filter(Claim::isPrecise).count() >= FEWEST_UNLABELLED);
  }

  /** Returns the row's numbers, in the columns that have more than two values. */
  private Stream<Claim> claims(int row) {
    return IntStream.range(0, table.header().size())
        .filter(
            c ->
                !table.header().get(c).isEmpty()
                    && !Double.isNaN(Cells.eitherSign(table.cell(row, c))))
        .mapToObj(c -> claim(row, c))
        .filter(claim -> Arrays.stream(claim.above).distinct().limit(3).count() == 3);
  }

  private Claim claim(int row, int column) {
    double[] all =
        numbers.computeIfAbsent(
            column, c -> table.column(c).stream().mapToDouble(Cells::eitherSign).toArray());
    return new Claim(
        all[row],
        IntStream.range(0, row)
            .filter(above -> !found.get(above))
            .mapToDouble(above -> all[above])
            .filter(Double::isFinite)
            .sorted()
            .toArray(),
        new BigDecimal(Words.exact(all[row])).ulp().doubleValue() / 2);
  }
}
