package io.fregmice.impute.draw;

import io.fregmice.cohort.Censored;
import io.fregmice.cohort.Column;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import java.util.Arrays;

/**
 * Rows for which a variable is to be drawn.
 *
 * @param known what is known of each one's row, with NaN at the points to be drawn
 * @param blank whether that is every point
 * @param censored which of those points lie past a limit
 */
public record Recipients(int[] rowIds, double[][] known, boolean[] blank, Censored[] censored) {
  public Recipients(int[] rowIds, double[][] known) {
    this(rowIds, known, new boolean[known.length], new Censored[known.length]);
    Arrays.fill(censored, Censored.NONE);
    for (int i = 0; i < known.length; i++) {
      int t = 0;
      while (t < known[i].length && Double.isNaN(known[i][t])) {
        t++;
      }
      blank[i] = t == known[i].length;
    }
  }

  public static Recipients of(Column observed, int[] rowIds) {
    return new Recipients(rowIds, Matrices.rows(observed.rows(), rowIds));
  }

  public Recipients at(int[] positions) {
    boolean[] theirs = new boolean[positions.length];
    for (int j = 0; j < theirs.length; j++) {
      theirs[j] = blank[positions[j]];
    }
    return new Recipients(
        Ordering.pick(rowIds, positions),
        Matrices.rows(known, positions),
        theirs,
        Arrays.stream(positions).mapToObj(i -> censored[i]).toArray(Censored[]::new));
  }

  public Recipients with(Censored[] limits) {
    return new Recipients(rowIds, known, blank, limits);
  }

  public int size() {
    return rowIds.length;
  }

  /** Whether nothing is known of the recipient at this position. */
  public boolean isBlank(int position) {

    return blank[position];
  }
}
