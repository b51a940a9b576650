package io.fregmice.draw;

import io.fregmice.data.Column;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;

/**
 * Subjects for whom a variable is to be drawn.
 *
 * @param known what is known of each one's row, with NaN at the points to be drawn
 */
public record Recipients(int[] subjects, double[][] known) {
  public static Recipients of(Column observed, int[] subjects) {
    return new Recipients(subjects, Matrices.rows(observed.rows(), subjects));
  }

  public Recipients at(int[] positions) {
    return new Recipients(Ordering.pick(subjects, positions), Matrices.rows(known, positions));
  }

  public int size() {
    return subjects.length;
  }

  /** Whether nothing is known of the recipient at this position. */
  public boolean isBlank(int position) {
    for (double value : known[position]) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }
}
