package io.fregmice.draw;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.Randomness;
import io.fregmice.data.Seed;
import io.fregmice.linalg.Matrices;

/**
 * One variable's turn in one iteration of the chain: all that a fit may use.
 *
 * @param iteration counted from 1
 * @param last the number of the last iteration
 * @param current the completed data
 */
public record Turn(
    int iteration,
    int last,
    Cohort current,
    Bootstrap.Resample resample,
    Randomness random,
    Events events) {
  /** Returns a turn outside any chain, in which these subjects count once each. */
  public static Turn once(Cohort data, int[] subjects) {
    return new Turn(
        1,
        1,
        data,
        new Bootstrap.Resample(subjects, Matrices.filled(subjects.length, 1), new int[0]),
        new Seed(0).start(),
        new Events());
  }

  public Turn with(Cohort data, Bootstrap.Resample rows) {
    return new Turn(iteration, last, data, rows, random, events);
  }
}
