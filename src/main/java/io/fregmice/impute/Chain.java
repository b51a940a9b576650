package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.Moments;
import io.fregmice.data.Randomness;
import io.fregmice.regress.Designer;
import io.fregmice.regress.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/** One stream of the chained equations within one group. */
final class Chain {
  /** A variable with the state that its stream carries from visit to visit. */
  private record Link(
      Target target, Designer designer, Draw draw, Map<Integer, double[]> smoothing, Trace trace) {}

  private final Group group;
  private final Randomness random;
  private final Events events;
  private final List<Link> links = new ArrayList<>();
  private final int[] everyone;
  private Cohort current;

  Chain(Group group, double pve, Randomness random, Events events) {
    this.group = group;
    this.random = random;
    this.events = events.in("impute", group.label());
    current = group.cohort();
    everyone = IntStream.range(0, current.size()).toArray();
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
  }

  /** Runs every iteration, and returns the completed group. */
  Cohort run(boolean keepTraces) {
    for (int iteration = 1; iteration <= group.iterations(); iteration++) {
      for (Link link : links) {
        double[][] rows = visit(link, iteration);
        current = current.with(link.target.observed().with(link.target.recipients(), rows));
        if (keepTraces) {
          trace(link, iteration, rows);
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

  private double[][] visit(Link link, int iteration) {
    Target target = link.target;
    String name = target.variable().name();
    double[][] rows;
    if (target.constant().length == target.observed().width()) {
      rows = new double[target.recipients().length][target.observed().width()];
    } else {
      link.designer.update(current, everyone);
      Bootstrap.Resample resample = target.bootstrap().draw(random);
      Sample sample = link.designer.sample(resample.subjects(), resample.counts());
      rows =
          link.draw.draw(
              new Visit(
                  iteration,
                  current.column(name),
                  link.designer,
                  sample,
                  resample.leftOut(),
                  link.designer.rows(target.recipients()),
                  link.smoothing,
                  random,
                  events.about(name)));
    }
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
    return rows;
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
