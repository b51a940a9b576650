package io.fregmice.infer;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.impute.derived.Calls;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.term.Layout;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/** Where the parts of a design stand for a subject of whom only some variables are given. */
public final class ReferenceValues {
  private final Layout layout;
  private final Cohort observed;
  private final double[] weights;
  private final Calls calls;
  private final Map<Object, Double> means = new HashMap<>();

  public ReferenceValues(Layout layout, Cohort observed) {
    this.layout = layout;
    this.observed = observed.domain();
    weights = this.observed.structure().weights();
    calls = new Calls(layout.model().formula().calls());
  }

  /**
   * Returns a part's value. A function is taken at its variables' values, or else at their means.
   */
  public double of(DesignColumn.Part part, Map<String, Double> values) {
    Variable variable = part.variable();
    double origin = layout.origins().of(variable.name());
    Call call = calls.byName().get(variable.name());
    Double value = values.get(variable.name());
    if (call != null
        && (!variable.isFactor() || call.variables().stream().anyMatch(values::containsKey))) {
      double number =
          calls.at(
              variable.name(),
              observed,
              use ->
                  values.containsKey(use.variable())
                      ? use.of(
                          observed.variable(use.variable()),
                          requireNonNull(values.get(use.variable())))
                      : mean(use, row -> use.at(observed, row, 0)));
      value = variable.valueNearest(number);
      if (!Double.isFinite(number) || variable.number(value) != number) {
        throw new InputException(
            "analysis.predict",
            variable.name() + " has no value there",
            "Give values of " + Words.list(call.variables()) + " that it can take.");
      }
    }
    Column column = observed.column(variable.name());
    return value != null
        ? part.at(value, origin)
        : mean(part, row -> column.hasGap(row) ? Double.NaN : part.at(column.scalar(row), origin));
  }

  /** Returns the sum of the offsets at each of so many points, with a curve at its mean. */
  public double[] offsets(Map<String, Double> values, int points) {
    double[] sum = new double[points];
    for (String name : layout.offsets()) {
      Column column = observed.column(name);
      Matrices.addScaled(
          sum,
          1,
          column.width() > 1
              ? column.meanCurve(weights)
              : Matrices.filled(
                  points,
                  of(new DesignColumn.Part(column.variable(), DesignColumn.Part.NUMERIC), values)));
    }
    return sum;
  }

  /** Takes each row's value, which is NaN at a gap. */
  private double mean(Object key, IntToDoubleFunction value) {
    return means.computeIfAbsent(
        key,
        unused -> {
          double[] all = Tabulate.values(observed.size(), value);
          int[] rows = Tabulate.where(all.length, row -> !Double.isNaN(all[row]));
          double[] own = Matrices.entries(weights, rows);
          return rows.length == 0
              ? 0
              : Matrices.dot(own, Matrices.entries(all, rows)) / Matrices.sum(own);
        });
  }
}
