package io.fregmice.impute.derived;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Checks the times and statuses of a survival response, none of which is imputed. */
final class SurvivalTimes {
  private SurvivalTimes() {}

  static void require(Call call, double[][] times, Cohort observed, IntFunction<String> place) {
    double[] events = call.events(observed);
    double[] entries = call.entries(observed, Ordering.all(events.length));
    for (int row = 0; row < events.length; row++) {
      if (!(times[row][0] >= 0)) {
        throw new InputException(
            "the time is "
                + (times[row][0] < 0 ? "negative" : "missing")
                + " in "
                + place.apply(row),
            "Correct it, or remove the row: times are not imputed.");
      }
      if (!(entries[row] < times[row][0])) {
        throw new InputException(
            (Double.isNaN(entries[row])
                    ? "the entry is missing"
                    : "the exit, "
                        + Words.exact(times[row][0])
                        + ", is not after the entry, "
                        + Words.exact(entries[row])
                        + ",")
                + " in "
                + place.apply(row),
            "Correct it, or remove the row. The order is Surv(entry, exit, status), both on one"
                + " time scale.");
      }
      if (Double.isNaN(events[row])) {
        throw new InputException(
            "the status is missing, or is not one of two values, in " + place.apply(row),
            "Code it 0 and 1, or 1 and 2, with the event second; or name the event, as in status =="
                + " 3.");
      }
    }
    if (Matrices.sum(events) == 0) {
      throw new InputException("no row has the event", "Code it as 1, and censoring as 0.");
    }
  }

  /**
   * Ties the times that differ only by rounding, as differences of dates do. Like R's coxph, it
   * gives the earliest to a run in which each is within √ε times the mean distinct time of the one
   * before.
   */
  static void tieInPlace(double[][] times) {
    double[] distinct =
        Arrays.stream(times).mapToDouble(row -> row[0]).sorted().distinct().toArray();
    double tolerance = Math.sqrt(Math.ulp(1.0)) * Matrices.sum(distinct) / distinct.length;
    double[] tied = distinct.clone();
    for (int j = 1; j < tied.length; j++) {
      tied[j] = distinct[j] - distinct[j - 1] <= tolerance ? tied[j - 1] : distinct[j];
    }
    Arrays.stream(times).forEach(row -> row[0] = tied[Arrays.binarySearch(distinct, row[0])]);
  }
}
