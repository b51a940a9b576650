package io.fregmice.study;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.message.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A simulated data set as it grows, with each subject's values for expressions. */
public final class Subjects {
  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final double[][] slots;
  private final int visits;
  private final Map<String, List<String>> labels;
  private int used = 1;

  /** Makes room for so many rows of each subject, which follow one another. */
  Subjects(int subjects, int visits, List<Variable> variables, Map<String, List<String>> labels) {
    this.labels = labels;
    this.visits = visits;
    slots = new double[subjects * visits][slotNames(variables).size()];
    for (int i = 0; i < slots.length; i++) {
      slots[i][0] = Math.floorDiv(i, visits) + 1;
    }
  }

  /** Returns each row's label in every grouping. */
  Map<String, List<String>> labels() {
    return labels;
  }

  int visits() {
    return visits;
  }

  /**
   * Returns what an expression may use after these variables: i, scalars, and curves' sums and
   * means.
   */
  public static List<String> slotNames(List<Variable> variables) {
    return Stream.concat(
            Stream.of("i"),
            variables.stream()
                .flatMap(
                    variable ->
                        variable.isCurve()
                            ? Stream.of(
                                "sum(" + variable.name() + ")", "mean(" + variable.name() + ")")
                            : Stream.of(variable.name())))
        .toList();
  }

  int size() {
    return slots.length;
  }

  void add(Column column) {
    columns.put(column.name(), column);
    boolean curve = column.variable().isCurve();
    for (int i = 0; i < slots.length; i++) {
      double sum = Matrices.sum(column.rows()[i]);
      if (!Double.isFinite(sum)) {
        throw new InputException(
            "variables." + column.name(),
            "a simulated value is not finite",
            "Check its expressions for a log, root or division out of range.");
      }
      slots[i][used] = sum;
      if (curve) {
        slots[i][used + 1] = sum / column.width();
      }
    }
    used += curve ? 2 : 1;
  }

  double[] slots(int subject) {
    return slots[subject];
  }

  Cohort cohort() {
    return new Cohort(List.copyOf(columns.values()), Structure.independent(size()));
  }
}
