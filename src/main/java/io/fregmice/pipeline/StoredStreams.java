package io.fregmice.pipeline;

import io.fregmice.impute.Imputation;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.message.Events;
import java.util.List;
import java.util.function.IntFunction;

/** Streams whose imputations exist, so that their tasks only fit. */
record StoredStreams(Fitter fitter, int m, IntFunction<Imputation> stored) implements WholeStreams {
  @Override
  public int count() {
    return fitter.analysis().completeCases().length < fitter.cohort.size() ? m : 0;
  }

  @Override
  public List<PlannedModel> plan(Events events) {
    return List.of();
  }

  @Override
  public StreamWork work() {
    return new StreamWork(fitter, null);
  }

  @Override
  public StreamWork.Input input(int stream) {
    return new StreamWork.Input(stream, stored.apply(stream));
  }
}
