package io.fregmice.study.pilot;

import io.fregmice.math.probability.Randomness;
import java.io.Serializable;

/** Simulates the responses of some of a pilot's rows. */
interface Responses extends Serializable {
  /**
   * Returns a row of values for each: a scalar's one, a curve's, or a survival time and its status.
   */
  double[][] draw(Picked picked, Randomness random);
}
