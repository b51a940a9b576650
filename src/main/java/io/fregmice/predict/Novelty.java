package io.fregmice.predict;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Checks new rows against what the training rows could teach. */
public final class Novelty {
  /** A value is far when it lies outside the training range by this share of that range. */
  private static final double FAR = 0.25;

  private Novelty() {}

  /** Refuses a value that the model cannot take, and counts those that are far from any it saw. */
  public static void check(
      Training training, Cohort data, IntFunction<String> place, Events events) {
    Cohort known = training.sample().whole();

    for (Map.Entry<String, Definition> entry : training.computed().entrySet()) {
      if (data.names().contains(entry.getKey())) {
        continue;
      }
      Variable variable = known.variable(entry.getKey());
      double[][] values = entry.getValue().values(data, place);
      for (int row = 0; variable.isFactor() && row < values.length; row++) {
        double value = values[row][0];
        if (!Double.isNaN(value) && variable.number(variable.valueNearest(value)) != value) {
          throw unknownLevel(place.apply(row), Words.exact(value), variable);
        }
      }
    }
    for (String name : training.inputs()) {
      double[] range = known.column(name).range();
      double slack = FAR * (range[1] - range[0]);
      int[] far =
          Tabulate.where(
              data.size(),
              row ->
                  Arrays.stream(data.column(name).rows()[row])
                      .anyMatch(value -> value < range[0] - slack || value > range[1] + slack));
      if (far.length > 0 && !known.variable(name).isFactor()) {
        events
            .about(name)
            .warn(
                EventCode.EXTRAPOLATION,
                name
                    + " lies far outside the range that the model saw, "
                    + Words.rounded(range[0])
                    + " to "
                    + Words.rounded(range[1])
                    + ", in "
                    + Words.count(far.length, "row")
                    + ", first in "
                    + place.apply(far[0])
                    + ". Those predictions are extrapolations. Check the units and the codes for"
                    + " missing.");
      }
    }
  }

  public static InputException unknownLevel(String place, String label, Variable variable) {
    List<String> levels =
        variable.isFactor()
            ? variable.levels()
            : List.of(Words.exact(variable.outcome(false)), Words.exact(variable.outcome(true)));
    return new InputException(
        place,
        Words.quote(label) + " is a level of " + variable.name() + " that the model never saw",
        "Use one of " + Words.list(levels) + ", or leave the cell empty.");
  }
}
