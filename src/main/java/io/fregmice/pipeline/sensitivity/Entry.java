package io.fregmice.pipeline.sensitivity;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.chain.Shift;
import io.fregmice.impute.plan.Method;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.infer.Window;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a job's sensitivity section.
 *
 * @param where the values that rows must have, by variable
 * @param values of δ; with {@code as}, 0 for off and 1 for on
 * @param window null for the whole curve
 * @param level of a factor, whose log odds move; null for a binary one's second
 * @param as the values that those rows are drawn as though they had
 */
public record Entry(
    String name,
    String variable,
    Map<String, List<String>> where,
    double[] values,
    Window.@Nullable Range window,
    @Nullable String level,
    Map<String, String> as)
    implements Serializable {
  /** Returns what the entry means at a value, in the same words whatever it is called. */
  String key(double value) {
    return List.of(
            variable,
            new TreeMap<>(where),
            String.valueOf(window),
            String.valueOf(level),
            new TreeMap<>(as),
            value)
        .toString();
  }

  /**
   * Returns its shift at a value.
   *
   * @param cohort with any complete variables of the file that are not the job's
   */
  public Shift shift(double value, Cohort cohort) {
    Variable own = column(cohort, variable, "variable").variable();
    BitSet rows = new BitSet();
    rows.set(0, cohort.size());
    where.forEach(
        (key, texts) -> {
          Column column = complete(cohort, key, "where");
          double[] allowed =
              texts.stream()
                  .mapToDouble(text -> value(column.variable(), text, "where"))
                  .sorted()
                  .toArray();
          IntStream.range(0, cohort.size())
              .filter(row -> Arrays.binarySearch(allowed, column.scalar(row)) < 0)
              .forEach(rows::clear);
        });
    Map<String, Double> values = new TreeMap<>();
    as.forEach(
        (key, text) -> {
          Column column = complete(cohort, key, "as");
          values.put(column.name(), value(column.variable(), text, "as"));
        });
    double[] grid = own.grid().points();
    if (window != null
        && (!own.isCurve() || window.from() < grid[0] || window.to() > grid[grid.length - 1])) {
      throw own.isCurve()
          ? error(
              "window",
              "this is not within the grid of "
                  + own.name()
                  + ", "
                  + Words.exact(grid[0])
                  + " to "
                  + Words.exact(grid[grid.length - 1]),
              "Give ends within it, in its units.")
          : error("window", own.name() + " is not a curve", "Remove the key.");
    }
    boolean nominal = own.type() == VariableType.CATEGORICAL;
    if (level == null
        ? nominal && as.isEmpty()
        : !own.isFactor() || own.type() == VariableType.ORDINAL) {
      throw nominal
          ? error(
              "level",
              own.name() + " has categories",
              "Name the one whose log odds move: " + Words.list(own.levels()) + ".")
          : error("level", "this is for a variable with categories", "Remove it.");
    }
    return new Shift(
        own.name(),
        rows,
        window == null ? 0 : Ordering.firstNotBelow(grid, window.from()),
        window == null ? grid.length : Ordering.firstNotBelow(grid, Math.nextUp(window.to())),
        as.isEmpty() ? value : 0,
        level == null ? 1 : (int) value(own, level, "level"),
        values);
  }

  /** Refuses an entry that could change nothing, or not what it says. */
  void require(Cohort cohort, List<PlannedModel> plans, List<String> by) {
    Shift shift = shift(1, cohort);
    Column column = cohort.column(shift.variable());
    List<PlannedModel> own =
        plans.stream()
            .filter(plan -> plan.layout().response().name().equals(column.name()))
            .toList();
    if (own.isEmpty()) {
      throw error(
          "variable",
          column.name()
              + (column.incomplete().length == 0 ? " has no gaps" : " is computed, and not drawn")
              + ", so there is nothing to shift",
          (plans.isEmpty()
              ? "Remove the entry."
              : "Choose from: "
                  + Words.list(
                      plans.stream()
                          .map(plan -> plan.layout().response().name())
                          .distinct()
                          .toList())
                  + "."));
    }
    if (Arrays.stream(column.incomplete())
        .noneMatch(
            row ->
                IntStream.range(0, column.width())
                    .anyMatch(t -> shift.reaches(row, t) && Double.isNaN(column.rows()[row][t])))) {
      boolean anywhere = Arrays.stream(column.incomplete()).anyMatch(shift.rows()::get);
      throw error(
          anywhere ? "window" : "where",
          "this matches no gap of " + column.name(),
          "Widen it, or remove the entry.");
    }
    if (own.get(0).choices().censored()) {
      throw error(
          "variable",
          column.name() + " has values past a limit, which a shift could move back over it",
          "Remove the entry.");
    }
    if (own.get(0).method() == Method.PMM && column.variable().type() != VariableType.CONTINUOUS) {
      throw error(
          "variable",
          "pmm has no link scale to shift",
          "Remove impute.models." + column.name() + ".method.");
    }
    for (String key : shift.as().keySet()) {
      Formula model = own.get(0).layout().model().formula();
      if (!model.sources(model.predictors()).contains(key)) {
        String lack = "the model of " + column.name() + " does not have " + key;
        throw by.contains(key)
            ? error(
                "as",
                lack + ", since each of its groups is imputed alone",
                "Take it out of impute.by, and put its interactions in the formula.")
            : error("as", lack, "Add it to the formula, or to impute.auxiliary.");
      }
    }
  }

  private Column column(Cohort cohort, String typed, String key) {
    return cohort.columns().stream()
        .filter(column -> column.name().equalsIgnoreCase(typed))
        .min(Comparator.comparing(column -> !column.name().equals(typed)))
        .orElseThrow(
            () ->
                error(
                    key,
                    Words.quote(typed)
                        + " is neither a variable of the job nor a complete one of the file",
                    Words.suggest(typed, cohort.names())));
  }

  private Column complete(Cohort cohort, String typed, String key) {
    Column column = column(cohort, typed, key);
    if (column.width() > 1 || column.incomplete().length > 0) {
      throw error(key, column.name() + " is a curve, or has gaps", "Use a complete scalar.");
    }
    return column;
  }

  private double value(Variable of, String text, String key) {
    try {
      return of.parse(text);
    } catch (InputException e) {
      throw e.at(place(key));
    }
  }

  private String place(String key) {
    return "sensitivity." + Words.printable(name) + "." + key;
  }

  private InputException error(String key, String problem, String remedy) {
    return new InputException(place(key), problem, remedy);
  }
}
