package io.fregmice.impute;

/** One variable's model in one stream. It may carry what it learns from one fit to the next. */
interface ImputationModel {
  Predictive fit(Visit visit);
}
