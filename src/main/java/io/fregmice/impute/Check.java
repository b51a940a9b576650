package io.fregmice.impute;

import io.fregmice.data.Bounds;
import io.fregmice.data.Events;
import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The counts of one variable's self-check in one group, which add up over streams. */
public final class Check implements Serializable {
  private static final long serialVersionUID = 1;

  /** A coverage beyond these is wrong enough to matter, if it is also beyond chance. */
  private static final Bounds TOLERABLE = new Bounds(0.75, 0.98);

  private static final double STANDARD_ERRORS = 2.5;
  private static final double MOST_OUTSIDE = 0.1;

  private final String group;
  private final String variable;
  private long rows;
  private long hidden;
  private long covered;
  private double error;
  private double meanError;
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

  Check(String group, String variable) {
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
                        unused -> new Check(own.group, own.variable))
                    .add(own));
    sums.values()
        .forEach(check -> check.warn(events.in("impute", check.group).about(check.variable)));
    return List.copyOf(sums.values());
  }

  void countRow(int points) {
    rows += points > 0 ? 1 : 0;
  }

  void countHidden(boolean inside, double squaredError, double squaredErrorOfMean) {
    hidden++;
    covered += inside ? 1 : 0;
    error += squaredError;
    meanError += squaredErrorOfMean;
  }

  void countImputed(Target target, double[][] drawn) {
    DoubleSummaryStatistics range = target.observed().values().summaryStatistics();
    donors = target.recipe().observed().observed().length;
    recipients += drawn.length;
    for (int i = 0; i < drawn.length; i++) {
      for (int t = 0; t < drawn[i].length; t++) {
        if (Double.isNaN(target.recipients().known()[i][t])) {
          double beyond =
              Math.max(range.getMin() - drawn[i][t], drawn[i][t] - range.getMax())
                  / (range.getMax() - range.getMin());
          imputed++;
          outside += beyond > 1e-9 ? 1 : 0;
          far += beyond > 1 ? 1 : 0;
          furthest = beyond > furthest ? beyond : furthest;
        }
      }
    }
  }

  private void add(Check other) {
    rows += other.rows;
    hidden += other.hidden;
    covered += other.covered;
    error += other.error;
    meanError += other.meanError;
    imputed += other.imputed;
    outside += other.outside;
    far += other.far;
    furthest = Math.max(furthest, other.furthest);
    donors = other.donors;
    recipients += other.recipients;
  }

  private void warn(Events events) {
    String key = "impute.models." + variable;
    // A row's points go together, and streams hide the same rows again, so only distinct rows
    // count.
    double chance = STANDARD_ERRORS * Math.sqrt(0.9 * 0.1 / Math.min(rows, donors));
    if (cover() < Math.min(TOLERABLE.min(), 0.9 - chance)) {
      events.warn(
          "check-cover",
          "Only "
              + percent(cover())
              + " of hidden values of "
              + variable
              + " fell within their 90% intervals, so its imputations are too sure of themselves."
              + " Give its model fewer terms in "
              + key
              + ".formula, use coarser groups, or try another "
              + key
              + ".margin.");
    } else if (cover() > Math.max(TOLERABLE.max(), 0.9 + chance)) {
      events.warn(
          "check-cover",
          "As many as "
              + percent(cover())
              + " of hidden values of "
              + variable
              + " fell within their 90% intervals, so its imputations vary more than they need to."
              + " Look for outliers, or try another "
              + key
              + ".margin.");
    }
    // Of values like the observed ones, 2/(n + 1) fall outside their range.
    double expected = 2.0 / (donors + 1);
    if (furthest > 10 || (far > 1 && far > (0.01 + expected / 2) * imputed)) {
      events.warn(
          "drift",
          "Imputations of "
              + variable
              + " drifted far beyond its observed range, so these results should not be used. Give"
              + " it a min and max, give its model fewer terms, or for a curve with few points set "
              + key
              + ".sparse to true.");
    } else if (outside() > MOST_OUTSIDE + 2 * expected + Math.sqrt(MOST_OUTSIDE / recipients)) {
      events.warn(
          "check-outside",
          percent(outside())
              + " of the imputations of "
              + variable
              + " lie outside its observed range, so they rest on extrapolation. If such values"
              + " cannot occur, set variables."
              + variable
              + ".min and max.");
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
    return hidden;
  }

  /** Returns the share of hidden values inside the central 90% of their draws. */
  public double cover() {
    return (double) covered / hidden;
  }

  /** Returns the RMSE of the mean draw over that of the observed mean. */
  public double errorRatio() {
    return Math.sqrt(error / meanError);
  }

  /** Returns the share of the real imputations beyond the observed range. */
  public double outside() {
    return (double) outside / imputed;
  }
}
