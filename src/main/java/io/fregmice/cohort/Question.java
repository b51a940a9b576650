package io.fregmice.cohort;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;

/**
 * A variable that only some rows were asked for, as cigarettes are of smokers.
 *
 * @param when the values that each of some scalars must have
 * @param otherwise its value in the other rows
 */
@SuppressWarnings("serial") // The map is serializable.
public record Question(String variable, Map<String, double[]> when, double otherwise)
    implements Serializable {
  /** Whether it is known not to apply to a row. */
  public boolean isSkipped(Cohort data, int row) {
    for (Map.Entry<String, double[]> condition : when.entrySet()) {
      double value = data.column(condition.getKey()).scalar(row);
      if (!Double.isNaN(value)
          && Arrays.stream(condition.getValue()).noneMatch(allowed -> allowed == value)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a gap leaves it open whether it applies to a row. */
  public boolean isOpen(Cohort data, int row) {
    return !isSkipped(data, row)
        && when.keySet().stream().anyMatch(name -> data.column(name).hasGap(row));
  }

  /** Returns the name under which a chain keeps the answer that each row would give, if asked. */
  public static String answer(String variable) {
    return variable + "\0if asked";
  }
}
