package io.fregmice.pipeline;

import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.message.Events;
import io.fregmice.model.AnalysisFit;
import io.fregmice.model.Estimate;
import io.fregmice.model.Fits;
import java.util.List;
import java.util.function.Function;

/** Where a pipeline's imputations come from, and where they are fitted. */
interface Streams {
  /** Returns the number of imputations; 0 if there is nothing to impute. */
  int count();

  /**
   * Refuses what cannot be imputed, and records what is doubtful. Returns the models to be fitted.
   */
  List<PlannedModel> plan(Events events);

  /** Returns the estimates of a fit that needs no imputation, one for each kind of inference. */
  List<Estimate> once(Function<Fits, AnalysisFit> fit, Events events);

  /** Returns the pools of the streams after so many, up to the last. */
  Pools pools(
      int done, int last, List<PlannedModel> plans, Pipeline.Execution execution, Events events);
}
