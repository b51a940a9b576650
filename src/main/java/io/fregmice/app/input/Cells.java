package io.fregmice.app.input;

import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Bounds;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Texts;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a cell means: a gap, a number, or neither. */
final class Cells implements Serializable {
  private static final long serialVersionUID = 1;

  private static final Pattern COMMA_GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
  static final Pattern POINT_GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");

  /** Squares and their sums must not overflow. */
  private static final double LARGEST = 1e60;

  /** The declared codes, by their lower case. */
  private final TreeMap<String, String> codes = new TreeMap<>();

  /** The declared levels in lower case, which are never gaps. */
  private final HashSet<String> levels = new HashSet<>();

  private final double[] numericCodes;
  private final char decimal;

  /** Whether the user named the decimal sign, which lets the other sign group thousands. */
  private final boolean declared;

  private final DeviceLimits limits;

  private Cells(List<String> missing, char decimal, boolean declared) {
    this(missing, decimal, declared, DeviceLimits.NONE);
  }

  private Cells(List<String> missing, char decimal, boolean declared, DeviceLimits limits) {
    this.limits = limits;
    this.decimal = decimal;
    this.declared = declared;
    missing.forEach(code -> codes.put(Texts.trim(code).toLowerCase(Locale.ROOT), code));
    numericCodes =
        missing.stream()
            .mapToDouble(code -> Words.number(code.strip()))
            .filter(Double::isFinite)
            .toArray();
  }

  static Cells withPoint(List<String> missing) {
    return new Cells(missing, '.', false);
  }

  /** Returns the meaning of one variable's cells, given its own codes and levels. */
  Cells of(String name, VariableChoice variable) {
    Predicate<String> isLevel =
        code ->
            variable.levels().stream()
                .anyMatch(
                    level ->
                        level.equalsIgnoreCase(code) || Words.number(level) == Words.number(code));
    Cells own =
        new Cells(
            Stream.concat(
                    codes.values().stream().filter(isLevel.negate()), variable.missing().stream())
                .toList(),
            decimal,
            declared,
            new DeviceLimits(name, variable.statedBlanks()));
    variable.levels().stream()
        .filter(level -> !level.isEmpty())
        .forEach(level -> own.levels.add(level.toLowerCase(Locale.ROOT)));
    return own;
  }

  /** Returns the number in a cell under whichever decimal sign it has, or NaN. */
  static double eitherSign(Cell cell) {
    return cell.isNumber() ? cell.number() : Texts.number(cell.written());
  }

  /**
   * Settles the decimal sign from cells that ought to be numbers: the first that can be read only
   * one way decides. Any cell that then contradicts it is refused when it is read.
   */
  static Cells detect(List<String> missing, Rows rows, Stream<Cell> cells) {
    Character known = rows.decimal();
    if (known != null) {
      return new Cells(missing, known, true);
    }
    boolean commaSeen = false;
    for (Iterator<String> all =
            cells.filter(cell -> !cell.isNumber()).map(Cell::written).iterator();
        all.hasNext(); ) {
      String cell = all.next();
      boolean comma = cell.indexOf(',') >= 0;
      if ((comma || cell.indexOf('.') >= 0) && Texts.looksNumeric(cell)) {
        if (!(comma ? COMMA_GROUPED : POINT_GROUPED).matcher(cell).matches()) {
          return new Cells(missing, comma ? ',' : '.', false);
        }
        commaSeen |= comma;
      }
    }
    return new Cells(missing, commaSeen && !rows.prefersPoint() ? ',' : '.', false);
  }

  /** See {@link DeviceLimits#of}. */
  @Nullable Bounds limit(Cell cell) {
    return limits.of(cell, this);
  }

  boolean hasDeclaredLimits() {
    return limits.areDeclared();
  }

  /** Whether a point was only taken to be the decimal sign, and so may yet group thousands. */
  boolean assumesPoint() {
    return decimal == '.' && !declared;
  }

  boolean isMissing(Cell cell) {
    return cell.isNumber() ? isCode(cell.number()) : isMissing(cell.written());
  }

  private boolean isMissing(String cell) {
    String lower = cell.toLowerCase(Locale.ROOT);
    return (Texts.isGap(cell) && !levels.contains(lower))
        || codes.containsKey(lower)
        || (numericCodes.length > 0 && isCode(number(cell)));
  }

  /** Returns the job's code for which a cell is missing, if it is not so by its own nature. */
  Optional<String> declaredCode(String cell) {
    return Optional.ofNullable(codes.get(cell.toLowerCase(Locale.ROOT)))
        .or(
            () ->
                codes.values().stream()
                    .filter(
                        code ->
                            Words.number(code.strip()) == number(cell)
                                || Words.number(code.strip()) == Words.number(cell))
                    .findFirst());
  }

  private boolean isCode(double value) {
    for (double code : numericCodes) {
      if (code == value) {
        return true;
      }
    }
    return false;
  }

  /** Returns the number in a cell, or NaN. */
  double number(Cell cell) {
    return cell.isNumber() ? cell.number() : number(cell.written());
  }

  double number(String cell) {
    String text = cell.replace('\u2212', '-');
    char other = decimal == '.' ? ',' : '.';
    if (text.indexOf(other) >= 0) {
      if (!declared || !(other == ',' ? COMMA_GROUPED : POINT_GROUPED).matcher(text).matches()) {
        return Double.NaN;
      }
      text = text.replace(String.valueOf(other), "");
    }
    return Words.number(text.replace(',', '.'));
  }

  /** Returns the number in a cell that is no code, limit or mistake; else NaN. */
  double plainNumber(Cell cell) {
    double value = number(cell);
    return Math.abs(value) <= LARGEST && !isCode(value) && limit(cell) == null ? value : Double.NaN;
  }

  /** Returns the value of a cell in a numeric column, NaN for a gap. */
  double value(Cell given, Supplier<String> place, String otherRemedy) {
    double value = number(given);
    if (Math.abs(value) <= LARGEST || isCode(value)) {
      return isCode(value) ? Double.NaN : value;
    }
    String cell = given.required(place).text();
    if (isMissing(cell)) {
      return Double.NaN;
    }
    String start = place.get() + ": " + Words.quote(cell);
    if (!Double.isNaN(value)
        || cell.matches("(?i)[-+]?(inf|infinity|\u221e|[\\d.]+e\\+?\\d{3,})")) {
      throw new InputException(
          start + " is infinite, or too large to compute with",
          "Correct it, or list it in data.missing.");
    }
    if (Texts.looksNumeric(cell)
        || COMMA_GROUPED.matcher(cell).matches()
        || POINT_GROUPED.matcher(cell).matches()) {
      throw new InputException(
          start
              + " does not fit the decimal sign of the file, taken to be '"
              + decimal
              + "', or has a thousands separator",
          "Correct it, or set data.decimal to point or comma.");
    }
    throw new InputException(
        start + " is not a number",
        limits.remedy(cell).orElse("Correct it, or list it in data.missing" + otherRemedy + "."));
  }

  /** Returns a curve's value. TRUE and yes are 1, FALSE and no 0. */
  double curveValue(Cell given, Supplier<String> place) {
    String cell = given.written();
    if (!cell.isEmpty() && Character.isLetter(cell.charAt(0)) && !isMissing(cell)) {
      int truth = List.of("false", "true", "no", "yes").indexOf(cell.toLowerCase(Locale.ROOT));
      if (truth >= 0) {
        return truth % 2;
      }
    }
    return value(given, place, "");
  }

  /**
   * Whether a cell is one of a job's values: equal as numbers, or as text but for case and spacing.
   */
  boolean matches(Cell given, String value) {
    String cell = given.text();
    return cell.equals(value)
        || Words.folded(cell).equals(Words.folded(value))
        || (isMissing(given) && Texts.isUsualMissingCode(value))
        || (!value.isEmpty()
            && !Character.isLetter(value.charAt(0))
            && number(given) == Words.number(value));
  }
}
