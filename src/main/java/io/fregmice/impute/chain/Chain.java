package io.fregmice.impute.chain;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.diagnostics.Trace;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.plan.Group;
import io.fregmice.impute.plan.Target;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;

/**
 * One stream of the chained equations (van Buuren 2007) within one group: each variable in turn is
 * drawn from its model given the current values of the others, fitted to a bootstrap sample.
 */
public final class Chain {
  private final Group group;
  private final List<Step> steps = new ArrayList<>();
  private final Map<String, Trace> traces = new LinkedHashMap<>();

  /** Prepares the steps. The seed serves their self-check and shifts, and never their draws. */
  public Chain(Group group, Route route, boolean checks, List<Shift> shifts, Seed seed) {
    Map<String, Shifter> shifters = new HashMap<>();
    shifts.stream()
        .collect(Collectors.groupingBy(Shift::variable))
        .forEach((name, own) -> shifters.put(name, new Shifter(group, own, seed.child("shift"))));
    this.group = group;
    Draws draws = new Draws(group.response());
    List<Regressor> regressors =
        group.targets().stream().map(target -> new Regressor(target.recipe().designer())).toList();
    for (int v = 0; v < regressors.size(); v++) {
      Target target = group.targets().get(v);
      Trace trace =
          traces.computeIfAbsent(
              target.variable().name(),
              unused ->
                  Trace.blank(
                      group.label(),
                      target.variable(),
                      group.iterations(),
                      target.choices().remedies()));
      DrawStep step =
          new DrawStep(
              target,
              draws.modelOf(v, target, regressors.get(v)),
              trace,
              checks ? seed.child("check").child(v) : null,
              v,
              shifters.get(target.variable().name()));
      steps.add(
          route == Route.PROJECTED && group.isPlain() && shifts.isEmpty()
              ? ProjectedStep.around(step, regressors.get(v), regressors)
              : step);
    }
  }

  /** Runs every iteration, and returns the completed group. */
  public Cohort run(Randomness random, Events all) {
    Events events = all.in("impute", group.label());
    Cohort current = group.rules().withAnswers(group.cohort());
    for (Target target : group.targets()) {
      current = TrialData.with(target, current, StartingValues.of(target, random));
    }
    current = group.rules().applied(current);
    for (int iteration = 1; iteration <= group.iterations(); iteration++) {
      for (int v = 0; v < steps.size(); v++) {
        Target target = group.targets().get(v);
        for (int turn = 1; turn <= (iteration == group.iterations() ? 1 : target.turns()); turn++) {
          Randomness own = random.fork();
          current =
              steps
                  .get(v)
                  .take(
                      new Turn(
                          iteration,
                          group.iterations(),
                          current,
                          (iteration == 1 && turn == 1 ? target.first() : target.later()).draw(own),
                          own,
                          events.about(target.variable().name())));
        }
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the stream was cancelled");
      }
    }
    group.rules().warnOfStrays(current, events);
    return current.keep(group.cohort().names());
  }

  public List<Trace> traces() {
    return List.copyOf(traces.values());
  }
}
