package io.fregmice.impute;

/** Draws from a predictive distribution. An instance serves one variable in one stream. */
interface Draw {
  /** Returns a new row for each recipient. The chain puts the observed points back. */
  double[][] draw(Visit visit);
}
