package io.fregmice.impute;

import io.fregmice.data.Column;
import io.fregmice.linalg.Matrices;

/**
 * Subjects for whom a variable is to be drawn.
 *
 * @param known what is known of each one's row, with NaN at the points to be drawn
 */
record Recipients(int[] subjects, double[][] known) {
  static Recipients of(Column observed, int[] subjects) {
    return new Recipients(subjects, Matrices.rows(observed.rows(), subjects));
  }

  int size() {
    return subjects.length;
  }

  /** Whether nothing is known of the recipient at this position. */
  boolean isBlank(int position) {
    for (double value : known[position]) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }
}
