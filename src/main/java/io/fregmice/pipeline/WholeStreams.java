package io.fregmice.pipeline;

import io.fregmice.impute.Imputation;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.message.Events;
import io.fregmice.model.AnalysisFit;
import io.fregmice.model.Estimate;
import io.fregmice.model.Fits;
import io.fregmice.pipeline.scheduler.Scheduler;
import io.fregmice.pipeline.scheduler.ThisThread;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Streams whose tasks each hold the whole cohort. */
interface WholeStreams extends Streams {
  Fitter fitter();

  StreamWork work();

  /** Returns what the task of a stream is sent. */
  StreamWork.Input input(int stream);

  @Override
  default List<Estimate> once(Function<Fits, AnalysisFit> fit, Events events) {
    return fitter().estimates(() -> fit.apply(fitter().analysis()), events);
  }

  /** A stream that is recalled is fitted again, since the driver never sees a stream's fit. */
  @Override
  default Pools pools(
      int done, int m, List<PlannedModel> plans, Pipeline.Execution execution, Events events) {
    boolean fits = fitter().isWanted();
    IntFunction<Optional<StreamResult>> recall =
        stream ->
            execution.listeners().stream()
                .flatMap(listener -> listener.recall(stream).stream())
                .findFirst();
    List<Integer> fresh =
        IntStream.rangeClosed(done + 1, m)
            .filter(stream -> recall.apply(stream).isEmpty())
            .boxed()
            .toList();
    IntPredicate isFresh = stream -> Collections.binarySearch(fresh, stream) >= 0;
    execution.listeners().forEach(listener -> listener.starting(fresh, m));
    Scheduler scheduler = fresh.isEmpty() && !fits ? new ThisThread() : execution.scheduler();
    MemoryNeed.require(scheduler, fitter(), plans);
    IntFunction<StreamWork.Input> sent =
        stream ->
            isFresh.test(stream)
                ? input(stream)
                : new StreamWork.Input(
                    stream,
                    !fits ? Imputation.NONE : recall.apply(stream).orElseThrow().imputation());
    PrimitiveIterator.OfInt waiting = IntStream.rangeClosed(done + 1, m).iterator();
    return scheduler.reduce(
        work(),
        () -> waiting.hasNext() ? Optional.of(sent.apply(waiting.next())) : Optional.empty(),
        (computed, task) -> {
          int stream = done + task + 1;
          StreamResult result =
              isFresh.test(stream) ? computed : recall.apply(stream).orElseThrow();
          events.addAll(result.events());
          execution.listeners().forEach(listener -> listener.finished(stream, result));
        });
  }
}
