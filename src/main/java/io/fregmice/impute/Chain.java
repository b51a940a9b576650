package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.Randomness;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;

/** One stream of the chained equations within one group. */
final class Chain {
  private final Group group;
  private final List<Step> steps = new ArrayList<>();
  private final List<Trace> traces = new ArrayList<>();

  Chain(Group group, Route route) {
    this.group = group;
    List<Regressor> regressors =
        group.targets().stream().map(target -> new Regressor(target.designer())).toList();
    for (int v = 0; v < regressors.size(); v++) {
      Target target = group.targets().get(v);
      Trace trace = Trace.blank(group.label(), target.variable(), group.iterations());
      DrawStep step = new DrawStep(target, Draws.modelOf(target, regressors.get(v)), trace);
      traces.add(trace);
      steps.add(
          route == Route.PLAIN
              ? step
              : ProjectedStep.around(step, regressors.get(v), regressors, group.iterations()));
    }
  }

  /** Runs every iteration, and returns the completed group. */
  Cohort run(Randomness random, Events all) {
    Events events = all.in("impute", group.label());
    Cohort current = group.cohort();
    for (Target target : group.targets()) {
      current = current.with(StartingValues.fill(target, random));
    }
    for (int iteration = 1; iteration <= group.iterations(); iteration++) {
      for (int v = 0; v < steps.size(); v++) {
        Target target = group.targets().get(v);
        current =
            steps
                .get(v)
                .take(
                    new Visit(
                        iteration,
                        current,
                        target.bootstrap().draw(random),
                        random,
                        events.about(target.variable().name())));
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the stream was cancelled");
      }
    }
    return current;
  }

  List<Trace> traces() {
    return traces;
  }
}
