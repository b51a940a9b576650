package io.fregmice.files.table;

import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One value of a table: text, or a number where the source holds a number.
 *
 * @param written the text; empty for a plain number
 * @param number NaN unless the source holds a number
 * @param readable false if {@code written} says why the value is unknown. That stops only a job
 *     that uses it.
 */
public record Cell(String written, double number, boolean readable) implements Serializable {
  public static final Cell EMPTY = new Cell("", Double.NaN, true);

  /** Returns a cell of text, without the spaces around it. */
  public static Cell of(@Nullable String text) {
    return text == null || text.isEmpty() ? EMPTY : new Cell(Texts.trim(text), Double.NaN, true);
  }

  /** Returns a cell that holds a number. NaN is an empty cell. */
  public static Cell of(double number) {
    // Adding zero turns −0 into 0, so that the two are one value.
    return new Cell("", number + 0.0, true);
  }

  /** Returns the decimal that a float was rounded from, so that 0.1f is 0.1. */
  public static Cell ofFloat(float number) {
    return of(Double.parseDouble(Float.toString(number)));
  }

  /** Returns an exact number. One with more digits than a double keeps may be an id: it is text. */
  public static Cell ofExact(BigDecimal number) {
    String digits = number.stripTrailingZeros().toPlainString();
    return new Cell(digits, number.precision() > 15 ? Double.NaN : number.doubleValue(), true);
  }

  public static Cell ofWhole(long number) {
    return Math.abs((double) number) < 1e15 ? of((double) number) : of(Long.toString(number));
  }

  /**
   * Returns a length of time. As a number it is in the file's own unit, and as text in ISO 8601.
   */
  static Cell ofElapsed(Duration length, double number) {
    return new Cell(length.toString(), number, true);
  }

  /** Returns its length of time, if it is one. */
  public Optional<Duration> elapsed() {
    return isNumber() && written.startsWith("PT")
        ? Optional.of(Duration.parse(written))
        : Optional.empty();
  }

  public static Cell unreadable(String problemAndRemedy) {
    return new Cell(problemAndRemedy, Double.NaN, false);
  }

  /** Adds an array's elements to a row, in a column of arrays of this length. */
  public static void spread(List<Cell> elements, int length, List<Cell> row) {
    if (elements.size() == length) {
      row.addAll(elements);
      return;
    }
    // Nothing says which points a short array lacks.
    Cell filler =
        elements.isEmpty()
            ? EMPTY
            : unreadable(
                "this is an array of "
                    + elements.size()
                    + " among arrays of "
                    + length
                    + ". Pad it with nulls.");
    row.addAll(Collections.nCopies(length, filler));
  }

  public boolean isNumber() {
    return !Double.isNaN(number);
  }

  public boolean isEmpty() {
    return written.isEmpty() && !isNumber();
  }

  /** Whether it is a number, or text that is one under either decimal sign. */
  public boolean looksNumeric() {
    return isNumber() || Texts.looksNumeric(written);
  }

  public String text() {
    return (written.isEmpty() || written.startsWith("PT")) && isNumber()
        ? Words.exact(number)
        : written;
  }

  /** Returns itself, or refuses a value that is unknown. */
  public Cell required(Supplier<String> place) {
    if (!readable) {
      throw new InputException(place.get() + ": " + written);
    }
    return this;
  }
}
