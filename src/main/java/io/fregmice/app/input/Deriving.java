package io.fregmice.app.input;

import io.fregmice.app.job.Job;
import io.fregmice.app.job.VariableChoice;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.files.table.Cell;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import io.fregmice.pipeline.shard.Splitter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Computes the derived variables wherever their parts are observed. */
record Deriving(Job job, IntFunction<String> place, Events events) {
  /**
   * A value in the file may differ from the computed one by this share of an SD, through rounding.
   */
  private static final double ROUNDING = 0.05;

  private static final int TRIALS = 1_000;
  private static final long MOST_TRIAL_VALUES = Splitter.MOST_VALUES;

  /** Returns the cohort with the job's derived variables, whether or not the file has them. */
  Cohort apply(Cohort read) {
    Cohort cohort = read;
    for (Map.Entry<String, Definition> entry :
        job.impute().settings().derived().among(job.names()).definitions().entrySet()) {
      String name = entry.getKey();
      try {
        double[][] computed = entry.getValue().values(cohort, place);
        Definition definition = entry.getValue();
        cohort =
            cohort.with(
                cohort.names().contains(name)
                    ? merged(
                        widened(cohort.column(name), definition, cohort),
                        computed,
                        definition,
                        cohort)
                    : widened(typed(name, definition.grid(cohort), computed), definition, cohort));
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

  /** Two observed values make a derived variable binary only if its gaps can take no other. */
  private Column widened(Column column, Definition definition, Cohort cohort) {
    Variable variable = column.variable();
    VariableChoice choice = job.variable(column.name());
    return variable.type() == VariableType.BINARY
            && !variable.isFactor()
            && choice.type() == null
            && column.incomplete().length > 0
            && !staysAt(variable.bounds(), definition, cohort)
        ? new Column(
            Variable.curve(column.name(), VariableType.CONTINUOUS, variable.grid())
                .withBounds(choice.bounds()),
            column.rows())
        : column;
  }

  /** Tries a definition on its parts' own rows, with their gaps filled at random. */
  private static boolean staysAt(Bounds ends, Definition definition, Cohort cohort) {
    Randomness random = new Seed(0).start();
    int[] rows =
        IntStream.range(
                0,
                Math.max(
                    TRIALS,
                    Math.min(
                        cohort.size(), (int) (MOST_TRIAL_VALUES * cohort.size() / cohort.cells()))))
            .map(j -> j % cohort.size())
            .toArray();
    Cohort trial =
        Cohort.of(
            definition.variables().stream()
                .map(part -> filled(cohort.column(part), rows, random))
                .toList());
    int points = definition.grid(cohort).size();
    return IntStream.range(0, rows.length)
        .mapToObj(row -> definition.at(trial, row, points))
        .flatMapToDouble(Arrays::stream)
        .allMatch(value -> !Double.isFinite(value) || value == ends.min() || value == ends.max());
  }

  private static Column filled(Column part, int[] rows, Randomness random) {
    Variable variable = part.variable();
    double[] range = part.range();
    double[][] filled = Matrices.copy(Matrices.rows(part.rows(), rows));
    for (double[] row : filled) {
      for (int t = 0; t < row.length; t++) {
        if (Double.isNaN(row[t]) && range[0] <= range[1]) {
          row[t] =
              variable.isFactor()
                  ? random.below(variable.levels().size())
                  : variable.valueNearest(
                      range[0] + (3 * random.uniform() - 1) * (range[1] - range[0]));
        }
      }
    }
    return new Column(variable, filled);
  }

  private Column merged(Column read, double[][] shared, Definition definition, Cohort cohort) {
    Variable variable = read.variable();
    double[][] computed = Matrices.copy(shared);
    if (read.observed().length == 0) {
      return widened(typed(read.name(), definition.grid(cohort), computed), definition, cohort);
    }
    if (!variable.grid().equals(definition.grid(cohort))) {
      throw new InputException(
          "this is not on the grid that " + read.name() + " has in the file",
          "Take sum() or mean() of a curve to make a scalar.");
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
          EventCode.DERIVE_MISMATCH,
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
          EventCode.DERIVE_LOOSE,
          read.name()
              + " is observed in "
              + Words.count(unused, "row")
              + " where a part of it is not. It predicts that part there, but the two need not"
              + " agree exactly.");
    }
    return new Column(variable, computed);
  }
}
