package io.fregmice.model.likelihood;

import io.fregmice.cohort.Grouping;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;

/**
 * What rows with survival times have besides those times. Any other row is censored.
 *
 * @param status 1 where the time ends in the event, and else 0
 * @param entry the time after which a row is at risk
 * @param stratum which baseline hazard it has
 */
public record FollowUp(double[] status, double[] entry, int[] stratum) {
  /** Returns that of rows that are all at risk from the start, in one stratum. */
  public static FollowUp of(double[] status) {
    return new FollowUp(
        status, Matrices.filled(status.length, Double.NEGATIVE_INFINITY), new int[status.length]);
  }

  FollowUp select(int[] rows) {
    return new FollowUp(
        Matrices.entries(status, rows),
        Matrices.entries(entry, rows),
        Ordering.pick(stratum, rows));
  }

  /** Returns the rows of each stratum that has any. */
  public int[][] strata() {
    return Grouping.of("", stratum).members();
  }
}
