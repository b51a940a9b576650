package io.fregmice.pipeline;

import io.fregmice.data.Events;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.Imputer;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Streams whose imputations exist, so that their tasks only fit. */
record StoredStreams(Fitter fitter, int m, IntFunction<Imputation> stored) implements Streams {
  private record Input(int stream, Imputation imputation) implements Serializable {}

  private record Fitting(Fitter fitter) implements Work<Input, StreamResult> {
    @Override
    public StreamResult apply(Input input) {
      Events events = new Events();
      return new StreamResult(Imputation.NONE, fitter.estimates(input.imputation, events), events);
    }

    @Override
    public String describe(List<Input> inputs) {
      return "fit streams " + inputs.get(0).stream + " to " + inputs.get(inputs.size() - 1).stream;
    }
  }

  @Override
  public int count() {
    return fitter.analysis().completeCases().length < fitter.cohort.size() ? m : 0;
  }

  @Override
  public List<Imputer.Plan> plan(Events events) {
    return List.of();
  }

  @Override
  public Scheduler.Results<StreamResult> start(
      Scheduler scheduler, Supplier<Optional<Integer>> streams) {
    return scheduler.run(
        new Fitting(fitter),
        () -> streams.get().map(stream -> new Input(stream, stored.apply(stream))));
  }
}
