package io.fregmice.pipeline;

import io.fregmice.data.Events;
import io.fregmice.impute.Imputer;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Where a pipeline's imputations come from. */
interface Streams {
  /** Returns the number of imputations; 0 if there is nothing to impute. */
  int count();

  /**
   * Refuses what cannot be imputed, and records what is doubtful. Returns the models to be fitted.
   */
  List<Imputer.Plan> plan(Events events);

  /** Starts a task for each stream that the source names. */
  Scheduler.Results<StreamResult> start(Scheduler scheduler, Supplier<Optional<Integer>> streams);
}
