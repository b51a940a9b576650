package io.fregmice.read;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.data.Grid;
import io.fregmice.data.InputException;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.data.Words;
import io.fregmice.formula.Definition;
import io.fregmice.job.Job;
import io.fregmice.job.VariableChoice;
import io.fregmice.table.Cell;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Computes the derived variables wherever their parts are observed. */
record Deriving(Job job, IntFunction<String> place, Events events) {
  /**
   * A value in the file may differ from the computed one by this share of an SD, through rounding.
   */
  private static final double ROUNDING = 0.05;

  /** Returns the cohort with the job's derived variables, whether or not the file has them. */
  Cohort apply(Cohort read) {
    Cohort cohort = read;
    for (Map.Entry<String, Definition> entry :
        job.impute().settings().derived().among(job.names()).definitions().entrySet()) {
      String name = entry.getKey();
      try {
        double[][] computed = entry.getValue().values(cohort, place);
        cohort =
            cohort.names().contains(name)
                ? cohort.with(merged(cohort.column(name), computed, entry.getValue(), cohort))
                : cohort.withColumns(
                    Stream.concat(
                            cohort.columns().stream(),
                            Stream.of(typed(name, entry.getValue().grid(cohort), computed)))
                        .toList());
      } catch (InputException e) {
        throw e.at("variables." + name + ".derive");
      }
    }
    return cohort;
  }

  private Column typed(String name, Grid grid, double[][] rows) {
    VariableChoice choice = job.variable(name);
    if (grid.size() == 1
        && (choice.type() == VariableType.CATEGORICAL || !choice.levels().isEmpty())) {
      return new Typing(name, choice, events.about(name))
          .scalar(
              Arrays.stream(rows).map(row -> Cell.of(row[0])).toList(),
              Cells.withPoint(List.of()),
              place);
    }
    return new Typing(name, choice, events.about(name))
        .numeric(grid, rows, (row, t) -> place.apply(row));
  }

  private Column merged(Column read, double[][] computed, Definition definition, Cohort cohort) {
    Variable variable = read.variable();
    if (read.observed().length == 0) {
      return typed(read.name(), definition.grid(cohort), computed);
    }
    if (!variable.grid().equals(definition.grid(cohort))) {
      throw new InputException(
          "this is not on the grid that "
              + read.name()
              + " has in the file. Take sum() or mean() of a curve to make a scalar.");
    }
    double tolerance = ROUNDING * read.moments().typicalSd();
    BitSet differing = new BitSet();
    for (int row = 0; row < computed.length; row++) {
      for (int t = 0; t < computed[row].length; t++) {
        double given = read.rows()[row][t];
        double own = computed[row][t];
        differing.set(
            row, differing.get(row) || Math.abs(variable.number(given) - own) > tolerance);
        computed[row][t] =
            !Double.isNaN(given) || Double.isNaN(own) ? given : variable.valueNearest(own);
      }
    }
    Events log = events.about(read.name());
    if (!differing.isEmpty()) {
      log.warn(
          "derive-mismatch",
          read.name()
              + " is not "
              + Words.quote(definition.text())
              + " in "
              + Words.count(differing.cardinality(), "row")
              + ", first in "
              + place.apply(differing.nextSetBit(0))
              + ". The file's values were kept. Check them, and the expression's units.");
    }
    long unused =
        Arrays.stream(read.observed())
            .filter(
                row ->
                    definition.variables().stream()
                        .anyMatch(part -> cohort.column(part).isWhollyMissing(row)))
            .count();
    if (unused > 0 && (variable.isCurve() || definition.weights().isEmpty())) {
      log.notice(
          "derive-loose",
          read.name()
              + " is observed in "
              + Words.count(unused, "row")
              + " where a part of it is not. It predicts that part there, but the two need not"
              + " agree exactly.");
    }
    return new Column(variable, computed);
  }
}
