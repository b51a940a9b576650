package io.fregmice.impute.diagnostics;

import io.fregmice.cohort.Bounds;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.plan.Remedies;
import io.fregmice.impute.plan.Target;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Limits;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The counts of one variable's self-check in one group, which add up over streams. */
public final class Check implements Serializable {
  private static final long serialVersionUID = 1;

  /** A coverage beyond these is wrong enough to matter, if it is also beyond chance. */
  private static final Bounds TOLERABLE = new Bounds(0.8, 0.98);

  private static final int FEW_STREAMS = 5;
  private static final int CHECKED_SHARDS = 4;
  private static final double STANDARD_ERRORS = 2.5;
  private static final double MOST_OUTSIDE = 0.1;

  /** In ranges beyond the observed one: for a count from zero, five times the largest. */
  private static final double EXTREME = 4;

  private final String group;
  private final String variable;
  private final Remedies remedies;

  /** By row, then point. */
  private final TreeMap<Long, Hidden> hidden = new TreeMap<>();

  private int streams;
  private long imputed;
  private long outside;

  /**
   * The imputations that lie further from the observed range than it is wide, and the furthest, in
   * ranges.
   */
  private long far;

  private double furthest;
  private int donors;
  private int recipients;

  /**
   * The draws of one hidden value.
   *
   * @param error the sum of the draws' errors
   * @param meanError the error of the observed mean
   */
  record Hidden(int draws, int below, int ties, double error, double meanError)
      implements Serializable {
    Hidden plus(Hidden other) {
      return new Hidden(
          draws + other.draws,
          below + other.below,
          ties + other.ties,
          error + other.error,
          meanError);
    }

    /**
     * Returns the chance that its rank is in the central 90%, were ties and the rank's own width
     * broken at random.
     */
    double inside() {
      double from = below / (draws + 1.0);
      double to = (below + ties + 1.0) / (draws + 1);
      return Math.max(0, Math.min(to, 0.95) - Math.max(from, 0.05)) / (to - from);
    }
  }

  Check(String group, String variable, Remedies remedies) {
    this.remedies = remedies;
    this.group = group;
    this.variable = variable;
  }

  /** Returns the sums over streams, and warns of draws that cannot be trusted. */
  public static List<Check> of(List<List<Trace>> streams, Events events) {
    Map<List<String>, Check> sums = new LinkedHashMap<>();
    streams.stream()
        .flatMap(List::stream)
        .map(Trace::check)
        .forEach(
            own ->
                sums.computeIfAbsent(
                        List.of(own.group, own.variable),
                        unused -> new Check(own.group, own.variable, own.remedies))
                    .add(own));
    sums.values()
        .forEach(check -> check.warn(events.in("impute", check.group).about(check.variable)));
    return List.copyOf(sums.values());
  }

  /**
   * Returns the counts of one stream in two sets of shards. Only the first few add hidden values.
   */
  Check beside(Check other, int shard) {
    Check both = new Check(group, variable, remedies);
    both.add(this);
    if (shard < CHECKED_SHARDS) {
      other.hidden.forEach(
          (cell, draws) ->
              both.hidden.put(cell + ((long) shard << Integer.SIZE) * Limits.GRID_POINTS, draws));
    }
    both.addImputed(other);
    both.donors = donors + other.donors;
    return both;
  }

  void count(int row, int point, Hidden draws) {
    hidden.merge((long) row * Limits.GRID_POINTS + point, draws, Hidden::plus);
  }

  public void countImputed(Target target, double[][] drawn) {
    double least = target.range()[0];
    double greatest = target.range()[1];
    donors = target.recipe().observed().observed().length;
    recipients += drawn.length;
    Recipients gaps = target.existing();
    for (int i = 0; i < drawn.length; i++) {
      double[] known = gaps.censored()[i].atLimits(gaps.known()[i]);
      for (int t = 0; t < drawn[i].length; t++) {
        if (Double.isNaN(known[t])) {
          imputed++;
          if (drawn[i][t] < least || drawn[i][t] > greatest) {
            double beyond =
                Math.max(least - drawn[i][t], drawn[i][t] - greatest) / (greatest - least);
            outside += beyond > 1e-9 ? 1 : 0;
            far += beyond > 1 ? 1 : 0;
            furthest = beyond > furthest ? beyond : furthest;
          }
        }
      }
    }
  }

  private void add(Check other) {
    other.hidden.forEach((cell, draws) -> hidden.merge(cell, draws, Hidden::plus));
    streams++;
    addImputed(other);
  }

  private void addImputed(Check other) {
    imputed += other.imputed;
    outside += other.outside;
    far += other.far;
    furthest = Math.max(furthest, other.furthest);
    donors = other.donors;
    recipients += other.recipients;
  }

  private void warn(Events events) {

    // A row's points go together, so only rows count. Few streams show too little of how fits
    // differ.
    double chance =
        STANDARD_ERRORS
            * Math.sqrt(
                0.9
                    * 0.1
                    / hidden.keySet().stream()
                        .map(cell -> cell / Limits.GRID_POINTS)
                        .distinct()
                        .count())
            * (streams < FEW_STREAMS ? 2 : 1);
    if (cover() < Math.min(TOLERABLE.min(), 0.9 - chance)) {
      events.warn(
          EventCode.CHECK_COVER,
          "Only "
              + percent(cover())
              + " of hidden values of "
              + variable
              + " fell within their 90% intervals, so its imputations are too sure of themselves. "
              + remedies.forNarrowness());
    } else if (cover() > Math.max(TOLERABLE.max(), 0.9 + chance)) {
      events.warn(
          EventCode.CHECK_COVER,
          "As many as "
              + percent(cover())
              + " of hidden values of "
              + variable
              + " fell within their 90% intervals, so its imputations vary more than they need to. "
              + remedies.forWidth());
    }
    // Of values like the observed ones, 2/(n + 1) fall outside their range.
    double expected = 2.0 / (donors + 1);
    if (furthest > 10 || (far > 1 && far > (0.01 + expected / 2) * imputed)) {
      events.warn(
          EventCode.DRIFT,
          "Imputations of "
              + variable
              + " drifted far beyond its observed range, so these results should not be used. "
              + remedies.forStrays());
    } else if (furthest > EXTREME) {
      events.warn(
          EventCode.CHECK_EXTREME,
          "An imputation of "
              + variable
              + " lies beyond its observed range by "
              + Math.round(furthest)
              + " times the width of that range, and such values can sway the estimates. "
              + remedies.forStrays());
    } else if (outside() > MOST_OUTSIDE + 2 * expected + 2 * Math.sqrt(MOST_OUTSIDE / recipients)) {
      events.warn(
          EventCode.CHECK_OUTSIDE,
          percent(outside())
              + " of the imputations of "
              + variable
              + " lie outside its observed range, so they rest on extrapolation. "
              + remedies.forExtrapolation());
    }
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }

  public String group() {
    return group;
  }

  public String variable() {
    return variable;
  }

  public long hidden() {
    return hidden.size();
  }

  /** Returns the share of hidden values inside the central 90% of their draws. */
  public double cover() {
    return hidden.values().stream().mapToDouble(Hidden::inside).average().orElse(Double.NaN);
  }

  /** Returns the RMSE of the mean draw over that of the observed mean. */
  public double errorRatio() {
    return Math.sqrt(
        hidden.values().stream().mapToDouble(cell -> Math.pow(cell.error / cell.draws, 2)).sum()
            / hidden.values().stream().mapToDouble(cell -> cell.meanError * cell.meanError).sum());
  }

  /** Returns the share of the real imputations beyond the observed range. */
  public double outside() {
    return (double) outside / imputed;
  }
}
