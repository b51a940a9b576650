package io.fregmice.impute.derived;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.model.formula.Definition;
import java.util.BitSet;
import java.util.Map;

/**
 * Computes a variable's gaps in some rows.
 *
 * @param observed the variable as read
 * @param fallback stands in where the definition has no value
 * @param sources for a row that takes the value computed in another of its subject's rows, that row
 */
public record Rule(
    Column observed,
    Definition definition,
    BitSet rows,
    double[] fallback,
    Map<Integer, Integer> sources) {
  /** Makes a rule by which each row's value follows from that row. */
  public Rule(Column observed, Definition definition, BitSet rows) {
    this(observed, definition, rows, observed.meanCurve(), Map.of());
  }

  /** A row's values, and whether they came out within the variable's range. */
  public record Value(double[] row, boolean allowed) {}

  public String name() {
    return observed.name();
  }

  /** Returns a row's values. Observed points are kept, in the rows that the rule is for. */
  public Value at(Cohort data, int row) {
    Variable variable = observed.variable();
    double[] values = definition.at(data, sources.getOrDefault(row, row), observed.width());
    int length = definition.length(data.blanks(), row, values.length);
    boolean allowed = true;
    for (int t = 0; t < values.length; t++) {
      double known = rows.get(row) ? observed.rows()[row][t] : Double.NaN;
      double exact = values[t];
      values[t] =
          !Double.isNaN(known)
              ? known
              : variable.valueNearest(Double.isFinite(exact) ? exact : fallback[t]);
      allowed &=
          !Double.isNaN(known)
              || t >= length
              || Math.abs(variable.number(values[t]) - exact) <= 1e-6 * (1 + Math.abs(values[t]));
    }
    return new Value(values, allowed);
  }
}
