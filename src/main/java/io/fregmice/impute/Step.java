package io.fregmice.impute;

import io.fregmice.data.Cohort;

/** What the chain does at one variable. */
interface Step {
  /** Returns the data after the visit. */
  Cohort take(Visit visit);
}
