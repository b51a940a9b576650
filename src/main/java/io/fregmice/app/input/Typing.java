package io.fregmice.app.input;

import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.files.table.Cell;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives values their type, conservatively, and checks them against what the job declares. */
final class Typing {

  /** Text that is probably a number with a unit, a sign or a separator, or else a date. */
  private static final Pattern NEARLY_NUMBER = Pattern.compile("(?s)[-+<>=~(\\p{Sc} ]*\\d.*");

  private static final int FEW_LEVELS = 12;

  private final String name;
  private final VariableChoice choice;
  private final Events events;

  /** Where a subject's value at a grid point is. */
  interface Place {
    String of(int subject, int point);
  }

  Typing(String name, VariableChoice choice, Events events) {
    this.name = name;
    this.choice = choice;
    this.events = events;
  }

  /** Types a scalar: text is categorical, two values are binary, and other numbers continuous. */
  Column scalar(List<Cell> given, Cells cells, IntFunction<String> place) {
    IntStream.range(0, given.size()).forEach(i -> given.get(i).required(() -> place.apply(i)));
    List<Cell> present = given.stream().filter(cell -> !cells.isMissing(cell)).toList();
    if (present.isEmpty()) {
      return Column.of(
          Variable.scalar(name, VariableType.CONTINUOUS),
          Matrices.filled(given.size(), Double.NaN));
    }
    VariableType type = choice.assumed() ? null : choice.type();
    boolean text = present.stream().noneMatch(Cell::looksNumeric);
    if (type == VariableType.CATEGORICAL
        || !choice.levels().isEmpty()
        || (text && (type == null || type == VariableType.BINARY))) {
      List<@Nullable String> labels = new ArrayList<>();
      given.forEach(cell -> labels.add(cells.isMissing(cell) ? null : cell.text()));
      // A number is written with a point, whatever sign the file's text has.
      boolean numbers = present.stream().allMatch(Cell::isNumber);
      return factor(labels, numbers ? Cells.withPoint(List.of()) : cells, place);
    }
    if (type == null) {
      refuseNumbersAmongWords(given, present, place);
    }
    String remedy =
        "; if " + name + " is a set of categories, set variables." + name + ".type to categorical";
    BadCells bad = new BadCells();
    double[][] rows =
        Tabulate.rows(
            given.size(),
            i -> {
              Supplier<String> here = () -> place.apply(i);
              return new double[] {
                bad.read(given.get(i), here, () -> cells.value(given.get(i), here, remedy))
              };
            });
    bad.refuseAny();
    return numeric(Grid.SCALAR, rows, (subject, point) -> place.apply(subject));
  }

  /** A few numbers among the words of a factor are codes, and the words are not at fault. */
  private void refuseNumbersAmongWords(
      List<Cell> given, List<Cell> present, IntFunction<String> place) {
    Map<Boolean, List<Cell>> byKind =
        present.stream().collect(Collectors.partitioningBy(Cell::looksNumeric));
    List<Cell> numbers = byKind.getOrDefault(true, List.of());
    List<Cell> words = byKind.getOrDefault(false, List.of());
    if (!numbers.isEmpty()
        && numbers.size() < words.size()
        && new HashSet<>(words).size() <= FEW_LEVELS
        && new HashSet<>(numbers).size() <= 3
        && new HashSet<>(words).size() > 1) {
      throw new InputException(
          place.apply(given.indexOf(numbers.get(0))),
          Words.quote(numbers.get(0).text()) + " is a number among the words of " + name,
          "If it stands for missing, list it in variables."
              + name
              + ".missing; if it is a category, set variables."
              + name
              + ".type to categorical.");
    }
  }

  private Column factor(List<@Nullable String> labels, Cells cells, IntFunction<String> place) {
    List<String> present = labels.stream().filter(Objects::nonNull).toList();
    String first = place.apply(labels.indexOf(present.get(0))) + ": ";
    long distinct = present.stream().distinct().count();
    if (choice.type() == null
        && distinct > FEW_LEVELS
        && (present.stream().allMatch(label -> NEARLY_NUMBER.matcher(label).matches())
            || distinct > present.size() / 2)) {
      throw new InputException(
          first
              + Words.quote(present.get(0))
              + " is not a number, and "
              + name
              + " has "
              + distinct
              + " different texts",
          "Remove units and signs, and give dates as numbers; if these are categories, set"
              + " variables."
              + name
              + ".type to categorical.");
    }
    if (!choice.bounds().equals(Bounds.NONE)) {
      throw new InputException(
          "variables." + name,
          "min and max are for numbers, and " + name + " has categories",
          "Remove them.");
    }
    Column column = Factors.read(name, labels, choice.levels(), cells, place, events);
    if (choice.type() == VariableType.BINARY && column.variable().levels().size() > 2) {
      throw new InputException(
          first
              + name
              + " is declared binary, and has the levels "
              + Words.list(column.variable().levels()),
          "Correct them, or declare it categorical.");
    }
    Variable factor = column.variable();
    return choice.type() == VariableType.ORDINAL && factor.type() == VariableType.CATEGORICAL
        ? new Column(
            new Variable(
                name, VariableType.ORDINAL, factor.grid(), factor.levels(), factor.bounds()),
            column.rows())
        : column;
  }

  /** Types numbers. A curve is binary only if its values are 0 and 1. */
  Column numeric(Grid grid, double[][] rows, Place place) {
    Tally tally = new Tally();
    Tally.Declared declared = Tally.Declared.of(choice);
    IntStream.range(0, rows.length).forEach(row -> tally.add(row, rows[row], declared));
    return new Column(variable(grid, tally, place), rows);
  }

  /** The same from a tally of the values. */
  Variable variable(Grid grid, Tally tally, Place place) {
    Set<Double> distinct = tally.distinct;
    boolean two = distinct.size() == 2 && (grid.size() == 1 || distinct.equals(Set.of(0.0, 1.0)));
    VariableType type =
        choice.type() != null ? choice.type() : two ? VariableType.BINARY : VariableType.CONTINUOUS;
    Bounds bounds = choice.bounds();
    if (choice.assumed() && distinct.equals(Set.of(0.0, 1.0))) {
      type = VariableType.BINARY;
    } else if (choice.assumed() && tally.offence != null && tally.offence.value() >= 0) {
      type = VariableType.CONTINUOUS;
      bounds = new Bounds(Math.max(0, bounds.min()), bounds.max());
    }
    switch (type) {
      case CATEGORICAL ->
          throw new InputException(
              "variables." + name,
              "a curve cannot be categorical",
              "Declare it continuous, binary, count or ordinal.");
      case COUNT ->
          refuse(
              tally,
              place,
              choice.assumed()
                  ? "is negative, which family poisson does not allow. Correct it, list it in"
                      + " data.missing, or use gaussian."
                  : "is not a count. Correct it, list it in data.missing, or declare "
                      + name
                      + " continuous.");
      case BINARY -> {
        if (distinct.size() == 2) {
          bounds = new Bounds(tally.distinct.first(), tally.distinct.last());
        } else {
          bounds = Bounds.ZERO_ONE;
          refuse(
              tally,
              place,
              "is neither 0 nor 1, and "
                  + name
                  + " is declared binary. Correct it, or change the type.");
        }
      }
      case ORDINAL -> {
        double[] levels = choice.levels().stream().mapToDouble(Words::number).toArray();
        if (!IntStream.range(1, levels.length).allMatch(j -> levels[j] > levels[j - 1])) {
          throw new InputException(
              "variables." + name + ".levels",
              "an ordinal curve's levels are numbers that increase",
              "Recode it, or correct the list.");
        }
        refuse(
            tally,
            place,
            "is not in variables."
                + name
                + ".levels. Correct it, add it there, or list it in data.missing.");
      }
      case CONTINUOUS -> {}
    }
    if (tally.outside > 0) {
      events.warn(
          EventCode.OUT_OF_BOUNDS,
          name
              + " has "
              + Words.count(tally.outside, "observed value")
              + " beyond its min or max, kept as observed. Check them; a code for missing belongs"
              + " in data.missing.");
    }
    warnOfCodes(tally);
    return new Variable(name, type, grid, List.of(), bounds);
  }

  private static void refuse(Tally tally, Place place, String problem) {
    Tally.Offence first = tally.offence;
    if (first != null) {
      throw new InputException(
          place.of(first.row(), first.point()) + ": " + Words.exact(first.value()) + " " + problem);
    }
  }

  /** A usual code is suspect where it lies further from the other values than they are wide. */
  private void warnOfCodes(Tally tally) {
    double range = tally.greatest - tally.least;
    Set<Double> suspects = new TreeSet<>(tally.codes);
    suspects.removeIf(
        code ->
            !(range >= 0
                && ((code <= -99 && tally.least >= 0)
                    || code < tally.least - range
                    || code > tally.greatest + range)));
    // A value that the job gives as a bound, or for rows that were not asked, is real.
    Arrays.stream(tally.far.found())
        .filter(
            code ->
                code != choice.bounds().min()
                    && code != choice.bounds().max()
                    && code != Words.number(choice.statedBlanks().otherwise()))
        .forEach(suspects::add);
    for (double code : suspects) {
      events.warn(
          EventCode.LIKELY_MISSING_CODE,
          name
              + " has the value "
              + Words.exact(code)
              + ", far from its others. If it stands for missing, set "
              + (tally.codes.contains(code)
                  ? "data.missing: ["
                      + Words.exact(code)
                      + "], or variables."
                      + name
                      + ".missing for this variable alone."
                  : "variables."
                      + name
                      + ".missing: ["
                      + Words.exact(code)
                      + "]. If it is real, give it as the variable's "
                      + (code <= tally.least ? "min." : "max.")));
    }
  }
}
