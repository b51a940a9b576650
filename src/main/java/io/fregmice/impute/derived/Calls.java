package io.fregmice.impute.derived;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Expression;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The functions of a job's formulas, as variables. Each takes its centre, scale and levels from the
 * observed data, so every imputation has the same ones.
 */
public record Calls(Map<String, Call> byName) {
  /**
   * Returns the cohort with a column for each, and refuses a value that one cannot take.
   *
   * @param place names a row
   */
  public Cohort extended(Cohort observed, IntFunction<String> place) {
    List<Column> columns = new ArrayList<>(observed.columns());
    columns.removeIf(column -> byName.containsKey(column.name()));
    byName.forEach(
        (name, call) -> {
          try {
            columns.add(column(name, call, observed, place));
          } catch (InputException e) {
            throw e.at("the formula's " + Words.printable(name));
          }
        });
    return observed.withColumns(columns);
  }

  private static Column column(String name, Call call, Cohort observed, IntFunction<String> place) {
    Definition argument = call.argument();
    Grid grid = argument.grid(observed);
    Variable source = observed.variable(argument.variables().get(0));
    boolean copy = argument.expression() instanceof Expression.Slot;
    if (call.kind() == Call.Kind.CONCURRENT
        ? grid.size() == 1
        : grid.size() > 1
            && Set.of(Call.Kind.FACTOR, Call.Kind.STRATA, Call.Kind.SMOOTH, Call.Kind.SURVIVAL)
                .contains(call.kind())) {
      throw new InputException(
          argument.text()
              + (grid.size() == 1
                  ? " is not a curve. Name it without concurrent()."
                  : " is a curve, and this takes a scalar. Name the curve as it is, or take its"
                      + " mean()."));
    }
    for (String part : numbers(argument).toList()) {
      Variable variable = observed.variable(part);
      if (!(copy && call.makesLevels())
          && variable.levels().stream().anyMatch(level -> Double.isNaN(Words.number(level)))) {
        throw new InputException(
            part + " has categories, and not numbers",
            "Name it as it is, or compare it with a level in quotes.");
      }
    }
    double[][] rows = definition(call, observed).values(observed, place);
    if (call.kind() == Call.Kind.SURVIVAL) {
      SurvivalTimes.require(call, rows, observed, place);
      SurvivalTimes.tieInPlace(rows);
    }
    Variable variable = Variable.curve(name, VariableType.CONTINUOUS, grid);
    if (argument.isCondition() && (call.kind() == Call.Kind.PLAIN || call.makesLevels())) {
      variable =
          grid.size() > 1
              ? Variable.curve(name, VariableType.BINARY, grid)
              : Variable.factor(name, List.of("FALSE", "TRUE"));
    } else if (call.makesLevels()) {
      double[] values = new Column(variable, rows).distinct();
      Limits.check(values.length, Limits.LEVELS, "levels", "Use it as a number, or merge levels.");
      Variable factor =
          Variable.factor(
              name,
              copy && source.isFactor()
                  ? source.levels()
                  : Arrays.stream(values).mapToObj(Words::exact).toList());
      double[] levels = Arrays.stream(values).map(factor::valueNearest).toArray();
      Arrays.stream(rows)
          .filter(row -> !Double.isNaN(row[0]))
          .forEach(row -> row[0] = levels[Arrays.binarySearch(values, row[0])]);
      variable = factor;
    }
    return new Column(variable.asCall(), rows);
  }

  /** Returns the variables that an expression takes as numbers. */
  private static Stream<String> numbers(Definition definition) {
    return definition.uses().stream()
        .flatMap(
            use ->
                use.over() != null
                    ? numbers(use.over().curve())
                    : use.summary() == Definition.Summary.LEVEL
                        ? Stream.empty()
                        : Stream.of(use.variable()));
  }

  /** Returns a formula whose scales keep this cohort's centre and SD in any part of it. */
  public static Formula settled(Formula formula, Cohort whole) {
    Map<String, Call> calls = new LinkedHashMap<>(formula.calls());
    calls.replaceAll(
        (name, call) ->
            call.kind() == Call.Kind.SCALE
                ? new Call(call.kind(), call.argument(), null, null, 0, definition(call, whole))
                : call);
    return new Formula(
        formula.response(), formula.intercept(), formula.terms(), calls, formula.random());
  }

  /** A curve is scaled point by point, as R scales a matrix. */
  private static Definition definition(Call call, Cohort observed) {
    Definition argument = call.argument();
    if (call.kind() != Call.Kind.SCALE || call.scaled() != null) {
      return Objects.requireNonNullElse(call.scaled(), argument);
    }
    Moments moments = new Moments(argument.grid(observed).size());
    Arrays.stream(argument.values(observed, row -> "row " + (row + 1))).forEach(moments::add);
    if (!Arrays.stream(moments.sds()).allMatch(sd -> sd > 0)) {
      throw new InputException(
          argument.text() + " does not vary, at least at some points, so it has no scale",
          "Name it as it is.");
    }
    return new Definition(
        argument.text(),
        argument.uses(),
        new Expression.Call(
            Operation.DIVIDE,
            new Expression.Call(
                Operation.MINUS, argument.expression(), new Expression.Pointwise(moments.means())),
            new Expression.Pointwise(moments.sds())));
  }

  /**
   * Returns how imputations are to be computed. A response such as log(y) is itself drawn, on the
   * scale that the analysis is linear on, and y follows from it.
   */
  public Map<String, Definition> definitions(Cohort observed, String response, Derived declared) {
    Map<String, Definition> definitions = new HashMap<>();
    byName.forEach(
        (name, call) -> {
          Definition forward = definition(call, observed);
          Optional<Definition> back =
              name.equals(response) ? inverse(name, call, observed, declared) : Optional.empty();
          definitions.put(
              back.isPresent() ? forward.variables().get(0) : name, back.orElse(forward));
        });
    return definitions;
  }

  private static Optional<Definition> inverse(
      String name, Call call, Cohort observed, Derived declared) {
    String source = call.variables().get(0);
    return call.argument()
                .uses()
                .equals(List.of(new Definition.Use(source, Definition.Summary.VALUE)))
            && call.status() == null
            && !declared.has(source)
            && observed.variable(source).type() == VariableType.CONTINUOUS
            && observed.variable(name).type() == VariableType.CONTINUOUS
        ? definition(call, observed)
            .expression()
            .solvedFor(new Expression.Slot(0))
            .map(
                solved ->
                    new Definition(
                        source,
                        List.of(new Definition.Use(name, Definition.Summary.VALUE)),
                        solved))
        : Optional.empty();
  }

  /** Returns the cohort with bounds that keep draws inside the functions' domains and ranges. */
  public Cohort bounded(Cohort observed, String response, Derived declared) {
    Cohort cohort = observed;
    for (Map.Entry<String, Call> entry : byName.entrySet()) {
      Call call = entry.getValue();
      Column source = cohort.column(call.variables().get(0));
      Bounds bounds = source.variable().bounds();
      Operation outer =
          call.argument().expression() instanceof Expression.Call top
              ? top.operation()
              : Operation.IDENTITY;
      if (call.argument().expression() instanceof Expression.Call top
          && top.first() instanceof Expression.Slot
          && call.argument().uses().get(0).summary() == Definition.Summary.VALUE
          && source.variable().type() == VariableType.CONTINUOUS) {
        bounds =
            new Bounds(
                Math.max(
                    bounds.min(),
                    switch (outer) {
                      case LOG, LOG2, LOG10, SQRT -> 0;
                      case LOG1P -> -1;
                      default -> bounds.min();
                    }),
                bounds.max());
        cohort = cohort.with(new Column(source.variable().withBounds(bounds), source.rows()));
      }
      if (entry.getKey().equals(response)
          && inverse(response, call, observed, declared).isPresent()
          && (call.kind() != Call.Kind.SCALE || source.width() == 1)) {
        Expression forward = definition(call, observed).expression();
        Column own = cohort.column(response);
        double[] ends = {
          forward.at(new double[] {bounds.min(), 0}), forward.at(new double[] {bounds.max(), 0})
        };
        // An end that is outside the domain leaves the function's whole range on that side.
        double least = outer == Operation.SQRT ? 0 : Double.NEGATIVE_INFINITY;
        double[] range = own.values().sorted().toArray();
        cohort =
            cohort.with(
                new Column(
                    own.variable()
                        .withBounds(
                            new Bounds(
                                Arrays.stream(ends)
                                    .filter(end -> end <= range[range.length / 2])
                                    .findFirst()
                                    .orElse(least),
                                Arrays.stream(ends)
                                    .filter(end -> end > range[range.length / 2])
                                    .findFirst()
                                    .orElse(Double.POSITIVE_INFINITY))),
                    own.rows()));
      }
    }
    return cohort;
  }

  /**
   * Returns the values of one at a completed data set's gaps, or refuses those that it cannot take.
   */
  public double[][] atGaps(String name, Cohort observed, Cohort completed) {
    Column column = observed.column(name);
    Rule rule =
        new Rule(column, definition(requireNonNull(byName.get(name)), observed), new BitSet());
    return Tabulate.rows(
        column.incomplete(),
        row -> {
          Rule.Value value = rule.at(completed, row);
          if (!value.allowed()) {
            throw new InputException(
                "--formula",
                "some imputed values are outside what " + name + " can take",
                "Run the job again with this formula, so that the draws allow for it.");
          }
          return value.row();
        });
  }

  /** Returns the value of one where its variables have these values. */
  public double at(String name, Cohort observed, ToDoubleFunction<Definition.Use> value) {
    Definition definition = definition(requireNonNull(byName.get(name)), observed);
    return definition
        .expression()
        .at(
            DoubleStream.concat(definition.uses().stream().mapToDouble(value), DoubleStream.of(0))
                .toArray());
  }
}
