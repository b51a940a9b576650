package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.draw.Turn;

/** What the chain does at one variable. */
interface Step {
  /** Returns the data after the turn. */
  Cohort take(Turn turn);
}
