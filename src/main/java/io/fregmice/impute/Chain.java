package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.Moments;
import io.fregmice.data.Randomness;
import io.fregmice.regress.Designer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;

/** One stream of the chained equations within one group. */
final class Chain {
  /** A variable with the state that its stream carries from visit to visit. */
  private record Link(
      Target target, Designer designer, Draw draw, Map<Integer, double[]> smoothing, Trace trace) {}

  private final Group group;
  private final Randomness random;
  private final Events events;
  private final List<Link> links = new ArrayList<>();
  private final Map<String, ProjectedDraw> shortcuts = new HashMap<>();
  private final boolean keepTraces;
  private Cohort current;

  Chain(Group group, double pve, boolean keepTraces, Randomness random, Events events) {
    this.group = group;
    this.keepTraces = keepTraces;
    this.random = random;
    this.events = events.in("impute", group.label());
    current = group.cohort();

    for (Target target : group.targets()) {
      current = current.with(StartingValues.fill(target, random));
      Trace trace =
          new Trace(
              group.label(),
              target.variable().name(),
              new double[group.iterations()][],
              new double[group.iterations()][]);
      links.add(
          new Link(target, target.designer().fork(), target.newDraw(pve), new HashMap<>(), trace));
    }
    List<Designer> designers = links.stream().map(Link::designer).toList();
    for (Target target : keepTraces ? List.<Target>of() : group.targets()) {
      ProjectedDraw.of(target, pve, designers)
          .ifPresent(shortcut -> shortcuts.put(target.variable().name(), shortcut));
    }
  }

  /** Runs every iteration, and returns the completed group. */
  Cohort run() {
    for (int iteration = 1; iteration <= group.iterations(); iteration++) {
      for (Link link : links) {
        ProjectedDraw shortcut = shortcuts.get(link.target.variable().name());
        if (shortcut != null && iteration < group.iterations()) {
          shortcut.draw(visit(link, iteration));
        } else {
          impute(link, iteration);
        }
      }
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the stream was cancelled");
      }
    }
    return current;
  }

  List<Trace> traces() {
    return links.stream().map(Link::trace).toList();
  }

  private Visit visit(Link link, int iteration) {
    String name = link.target.variable().name();
    link.designer.update(current);
    Bootstrap.Resample resample = link.target.bootstrap().draw(random);
    return new Visit(
        iteration,
        current.column(name),
        link.designer,
        resample,
        link.designer.sample(resample.subjects(), resample.counts()),
        link.designer.rows(link.target.recipients()),
        link.smoothing,
        random,
        events.about(name));
  }

  private void impute(Link link, int iteration) {
    Target target = link.target;
    int width = target.observed().width();
    double[][] rows =
        target.constant().length == width
            ? new double[target.recipients().length][width]
            : link.draw.draw(visit(link, iteration));
    boolean partly = target.isPartlyObserved();
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      for (int t : target.constant()) {
        row[t] = target.means()[t];
      }
      if (partly) {
        double[] observed = target.observed().rows()[target.recipients()[i]];
        Arrays.setAll(row, t -> Double.isNaN(observed[t]) ? row[t] : observed[t]);
      }
    }
    current = current.with(target.observed().with(target.recipients(), rows));
    if (keepTraces) {
      trace(link, iteration, rows);
    }
  }

  private static void trace(Link link, int iteration, double[][] rows) {
    Moments moments = new Moments(link.target.observed().width());
    for (int i = 0; i < rows.length; i++) {
      double[] observed = link.target.observed().rows()[link.target.recipients()[i]];
      for (int t = 0; t < observed.length; t++) {
        if (Double.isNaN(observed[t])) {
          moments.add(t, rows[i][t]);
        }
      }
    }
    link.trace.means()[iteration - 1] = moments.means();
    link.trace.sds()[iteration - 1] = moments.sds();
  }
}
