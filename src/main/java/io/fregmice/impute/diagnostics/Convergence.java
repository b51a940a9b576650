package io.fregmice.impute.diagnostics;

import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.FDistribution;

/**
 * Diagnostics of the streams' mean traces at one grid point, over the second half of the
 * iterations. NaN stands for a value that the traces cannot give.
 *
 * @param rhat Gelman and Rubin's √(((n − 1)/n W + B/n) / W), for streams of n iterations
 * @param autocorrelation at lag 1, about the mean of all streams
 */
public record Convergence(
    String group, String variable, int point, double rhat, double autocorrelation) {
  private static final double UNMIXED = 1.2;

  /**
   * Below the first, R-hat says nothing. Below the second, a large one cannot be told from chance.
   */
  private static final int FEWEST_ITERATIONS = 5;

  private static final int AMPLE_ITERATIONS = 10;

  /**
   * Streams that wander slowly have a large R-hat too, which does no harm once their start is
   * forgotten.
   */
  private static final double REMEMBERED = 0.1;

  /** Returns the diagnostics at every point that has imputations, and warns of unmixed streams. */
  public static List<Convergence> of(List<List<Trace>> streams, Events events) {
    List<Convergence> all = new ArrayList<>();
    for (int v = 0; !streams.isEmpty() && v < streams.get(0).size(); v++) {
      int index = v;
      List<Trace> traces = streams.stream().map(stream -> stream.get(index)).toList();
      Trace first = traces.get(0);
      List<Convergence> points =
          IntStream.range(0, first.means()[0].length)
              .filter(t -> !Double.isNaN(first.means()[0][t]))
              .mapToObj(t -> at(traces, t))
              .toList();
      double[] rhats = rhats(points);
      double memory =
          points.stream()
              .mapToDouble(Convergence::autocorrelation)
              .filter(Double::isFinite)
              .average()
              .orElse(0);
      if (rhats.length > 0
          && Math.pow(Math.max(memory, 0), first.means().length) > REMEMBERED
          && isUnmixed(rhats[rhats.length / 2], traces.size(), first.means().length)) {
        events
            .in("impute", first.group())
            .about(first.variable())
            .warn(
                EventCode.NOT_MIXED,
                "The streams for "
                    + first.variable()
                    + " have not mixed ("
                    + (rhats.length > 1 ? "median " : "")
                    + "R-hat "
                    + Words.rounded(rhats[rhats.length / 2])
                    + "). Raise impute.iterations to "
                    + Math.max(10, 3 * first.means().length)
                    + "; if that does not help, remove near-duplicate variables from its model.");
      }
      if (isMoving(traces)) {
        events
            .in("impute", first.group())
            .about(first.variable())
            .warn(
                EventCode.NOT_SETTLED,
                "The imputations of "
                    + first.variable()
                    + " were still moving the same way in every stream. Raise impute.iterations to "
                    + Math.max(10, 3 * first.means().length)
                    + ".");
      }
      all.addAll(points);
    }
    return all;
  }

  /** Warns of each group whose chains are too short for their diagnostics to show anything. */
  public static void warnOfShortChains(
      List<PlannedModel> plans, List<Convergence> points, Events events) {
    for (PlannedModel plan : plans) {
      String name = plan.layout().response().name();
      double[] rhats =
          rhats(
              points.stream()
                  .filter(point -> point.group.equals(plan.group()) && point.variable.equals(name))
                  .toList());
      boolean doubtful =
          plan.iterations() < FEWEST_ITERATIONS
              || (plan.iterations() < AMPLE_ITERATIONS
                  && rhats.length > 0
                  && rhats[rhats.length / 2] > UNMIXED);
      if (doubtful && !plan.independent()) {
        events
            .in("impute", plan.group())
            .warn(
                EventCode.CONVERGENCE_UNJUDGED,
                "Convergence could not be judged from "
                    + Words.count(plan.iterations(), "iteration")
                    + ", so the imputations may still depend on their starting values. Raise"
                    + " impute.iterations to "
                    + AMPLE_ITERATIONS
                    + " or more.");
      }
    }
  }

  /** Returns the R-hats that exist, in increasing order. */
  private static double[] rhats(List<Convergence> points) {
    return points.stream()
        .mapToDouble(Convergence::rhat)
        .filter(Double::isFinite)
        .sorted()
        .toArray();
  }

  /**
   * R-hat cannot see a trend that streams share. It counts if it is beyond chance, and beyond their
   * spread at the end.
   */
  private static boolean isMoving(List<Trace> traces) {
    int iterations = traces.get(0).means().length;
    int length = iterations - iterations / 2;
    // These weights give the rise of a least squares line over the second half.
    double[] weights =
        Tabulate.values(length, v -> 12 * (v - (length - 1) / 2.0) / (length * (length + 1.0)));
    Moments moments = new Moments(2);
    for (Trace trace : traces) {
      double[] levels =
          Arrays.stream(trace.means(), iterations / 2, iterations)
              .mapToDouble(
                  means -> Arrays.stream(means).filter(Double::isFinite).average().orElse(0))
              .toArray();
      moments.add(new double[] {Matrices.dot(weights, levels), levels[length - 1]});
    }
    double t = Math.abs(moments.mean(0)) / moments.sd(0) * Math.sqrt(traces.size());
    return traces.size() > 2
        && Math.abs(moments.mean(0)) > moments.sd(1) / 2
        && Double.isFinite(t)
        && FDistribution.of(1, traces.size() - 1).survivalProbability(t * t) < 0.001;
  }

  /** Few short streams give a large R-hat by chance, so the F test of their means must agree. */
  private static boolean isUnmixed(double rhat, int streams, int iterations) {
    int length = iterations - iterations / 2;
    double ratio = length * rhat * rhat - (length - 1);
    return rhat > UNMIXED
        && FDistribution.of(streams - 1, streams * (length - 1)).survivalProbability(ratio) < 0.001;
  }

  private static Convergence at(List<Trace> traces, int point) {
    int iterations = traces.get(0).means().length;
    List<double[]> paths =
        traces.stream()
            .map(
                trace ->
                    Arrays.copyOfRange(
                        Matrices.column(trace.means(), point), iterations / 2, iterations))
            .toList();
    int length = paths.get(0).length;
    Moments between = new Moments(1);
    double within = 0;
    for (double[] path : paths) {
      Moments moments = new Moments(1);
      Arrays.stream(path).forEach(value -> moments.add(0, value));
      between.add(0, moments.mean(0));
      within += moments.variance(0) / paths.size();
    }
    double lagged = 0;
    double squares = 0;
    for (double[] path : paths) {
      for (int v = 0; v < length; v++) {
        double deviation = path[v] - between.mean(0);
        squares += deviation * deviation / length;
        lagged += v == 0 ? 0 : deviation * (path[v - 1] - between.mean(0)) / (length - 1);
      }
    }
    boolean varies = within > 0;
    return new Convergence(
        traces.get(0).group(),
        traces.get(0).variable(),
        point,
        varies ? Math.sqrt((length - 1.0) / length + between.variance(0) / within) : Double.NaN,
        varies ? lagged / squares : Double.NaN);
  }
}
