package io.fregmice.draw;

import io.fregmice.data.Column;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;

/**
 * Subjects for whom a variable is to be drawn.
 *
 * @param known what is known of each one's row, with NaN at the points to be drawn
 * @param blank whether that is every point
 */
public record Recipients(int[] subjects, double[][] known, boolean[] blank) {
  public Recipients(int[] subjects, double[][] known) {
    this(subjects, known, new boolean[known.length]);
    for (int i = 0; i < known.length; i++) {
      int t = 0;
      while (t < known[i].length && Double.isNaN(known[i][t])) {
        t++;
      }
      blank[i] = t == known[i].length;
    }
  }

  public static Recipients of(Column observed, int[] subjects) {
    return new Recipients(subjects, Matrices.rows(observed.rows(), subjects));
  }

  public Recipients at(int[] positions) {
    boolean[] theirs = new boolean[positions.length];
    for (int j = 0; j < theirs.length; j++) {
      theirs[j] = blank[positions[j]];
    }
    return new Recipients(
        Ordering.pick(subjects, positions), Matrices.rows(known, positions), theirs);
  }

  public int size() {
    return subjects.length;
  }

  /** Whether nothing is known of the recipient at this position. */
  public boolean isBlank(int position) {

    return blank[position];
  }
}
