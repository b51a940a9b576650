package io.fregmice.app.input;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Blanks;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Ends each curve where its {@code until} says, and with it every curve that is computed from it.
 */
public record Endings(Job job, IntFunction<String> place, Events events) {
  /** An end may miss a grid point by this share of the grid's range, through rounding. */
  private static final double ROUNDING = 1e-9;

  /** Returns the cohort with those lengths, and with no value past them. */
  public Cohort apply(Cohort read) {
    Map<String, int[]> lengths = new TreeMap<>();
    for (Column column : read.columns()) {
      String until = job.variable(column.name()).statedBlanks().until();
      if (column.width() == 1 && !job.names().contains(column.name())) {
        // A key for a curve Y is none of the business of an unused column y.
        continue;
      }
      if (until != null && read.names().contains(read.spelled(until))) {
        lengths.put(column.name(), lengths(column, read.column(read.spelled(until))));
      } else if (until != null && job.names().contains(column.name())) {
        throw new InputException(
            "variables." + column.name() + ".until",
            "the data have no column " + Words.quote(until),
            "Name one, and not a derived variable.");
      }
    }
    lengths
        .entrySet()
        .removeIf(
            own ->
                Arrays.stream(own.getValue())
                    .allMatch(length -> length == read.column(own.getKey()).width()));
    if (lengths.isEmpty()) {
      return read;
    }
    Blanks blanks = new Blanks(lengths, read.blanks().limits(), read.blanks().questions());
    ImputeSettings settings = job.impute().settings();
    Map<String, Definition> computed = new LinkedHashMap<>(settings.derived().definitions());
    settings
        .calls(job.analysis().formula())
        .byName()
        .forEach((name, call) -> computed.put(name, call.argument()));
    computed.forEach(
        (name, definition) -> {
          int[] own =
              IntStream.range(0, read.size())
                  .map(row -> definition.length(blanks, row, Integer.MAX_VALUE))
                  .toArray();
          if (own[0] < Integer.MAX_VALUE) {
            lengths.putIfAbsent(name, own);
          }
        });
    return new Cohort(
        read.columns().stream()
            .map(column -> blanks.endsEarly(column.name()) ? cut(column, blanks) : column)
            .toList(),
        read.structure().with(blanks));
  }

  private int[] lengths(Column curve, Column ends) {
    String key = "variables." + curve.name() + ".until";
    if (!curve.variable().isCurve() || ends.variable().isCurve() || ends.variable().isFactor()) {
      throw new InputException(
          key,
          "this is for a curve, and names a column of numbers in the units of its t",
          "Correct it, or remove it.");
    }
    double[] grid = curve.variable().grid().points();
    double slack = ROUNDING * (grid[grid.length - 1] - grid[0]);
    return IntStream.range(0, ends.rows().length)
        .map(
            row -> {
              if (ends.hasGap(row)) {
                throw new InputException(
                    place.apply(row),
                    ends.name() + " is missing, so " + key + " cannot tell where the curve ends",
                    "Fill it in. For a curve that lasts to the end, give "
                        + Words.exact(grid[grid.length - 1])
                        + ".");
              } else if (ends.scalar(row) + slack < grid[0]) {
                throw new InputException(
                    place.apply(row),
                    curve.name()
                        + " ends at "
                        + Words.exact(ends.scalar(row))
                        + ", before its first point",
                    "Check the units of "
                        + ends.name()
                        + ", or leave such rows out with data.subset.");
              }
              return Ordering.firstNotBelow(grid, Math.nextUp(ends.scalar(row) + slack));
            })
        .toArray();
  }

  private Column cut(Column column, Blanks blanks) {
    Column cut =
        new Column(
            column.variable(), Tabulate.rows(column.rows().length, row -> blanks.cut(column, row)));
    long lost = column.count() - cut.count();
    if (lost > 0) {
      events
          .about(column.name())
          .warn(
              EventCode.ENDS_EARLY,
              column.name()
                  + " has "
                  + Words.count(lost, "value")
                  + " past the end that variables."
                  + column.name()
                  + ".until gives, which went unused. Check that the two have the same units.");
    }
    return cut;
  }
}
