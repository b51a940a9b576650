package io.fregmice.impute;

import io.fregmice.data.Randomness;

/** A fitted distribution of one variable, given the current values of the others. */
interface Predictive {
  /** Returns a new row for each recipient. Only its values at the gaps count. */
  double[][] draw(Recipients recipients, Randomness random);
}
