package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Moments;
import io.fregmice.data.Words;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Checks that the observed data can support the imputations asked of them. */
public final class Support {
  /** With fewer donors than this, a bootstrap sample understates the spread of the imputations. */
  private static final int FEW = 10;

  private Support() {}

  /** Refuses a variable that is never observed, and a grid point with too few values to vary. */
  public static void requireObserved(Column column, String group) {
    Moments moments = column.moments();
    List<String> empty =
        IntStream.range(0, column.width())
            .filter(t -> moments.count(t) < (column.variable().isCurve() ? 2 : 1))
            .mapToObj(t -> Words.exact(column.variable().grid().at(t)))
            .toList();
    if (empty.isEmpty()) {
      return;
    }
    boolean whole = column.observed().length == 0;
    String remedy =
        !group.isEmpty()
            ? "Use coarser groups in impute.by, or leave it out of the job."
            : whole
                ? "Leave it out of the job, or check data.missing and missing-when."
                : "Leave those points out with data.curves."
                    + column.name()
                    + ".columns, or use a coarser grid.";
    throw new InputException(
        column.name()
            + " is never observed"
            + (whole ? "" : ", or only once, at t = " + Words.list(empty))
            + (group.isEmpty() ? "" : " in the group " + group)
            + ", so there is nothing to impute it from. "
            + remedy);
  }

  static void warn(Group group, Events all) {
    for (Target target : group.targets()) {
      String name = target.variable().name();
      Events events = all.in("impute", group.label()).about(name);
      if (target.constant().length == target.observed().width()) {
        events.warn(
            "constant",
            "Every observed value of " + name + " is the same, so its gaps were given that value.");
      } else if (target.constant().length > 0) {
        events.notice(
            "constant-points",
            "All observed curves of "
                + name
                + " are equal at "
                + Words.count(target.constant().length, "grid point")
                + ", and imputed curves take those values.");
      }
      Moments moments = target.observed().moments();
      int fewest =
          IntStream.range(0, target.observed().width()).map(moments::count).min().orElse(0);
      if (fewest < FEW) {
        events.warn(
            "few-observed",
            name
                + " is observed in only "
                + Words.count(fewest, "subject")
                + (fewest < target.donors().length ? " at some points" : "")
                + ", so its imputations are rough. Use larger groups or a shorter grid if you"
                + " can.");
      }
      int clusters = target.bootstrap().clusterCount();
      if (clusters < Bootstrap.FEW_CLUSTERS && clusters < target.donors().length) {
        events.warn(
            "few-observed-clusters",
            name
                + " is observed in only "
                + Words.count(clusters, "cluster")
                + ", so their rows were resampled too, and the imputations understate how much"
                + " clusters differ. Use coarser groups in impute.by, or leave it out of the job.");
      }
      if (target.recipients().size() == 1) {
        events.notice("one-gap", name + " has a gap in one subject only, so its trace has no SD.");
      }
      for (String predictor : target.designer().layout().model().formula().predictors()) {
        warnOfExtrapolation(target, group.cohort().column(predictor), events);
      }
    }
    if (group.targets().size() == 1 && group.iterations() == 1) {
      all.in("impute", group.label())
          .notice(
              "one-iteration",
              "Only "
                  + group.targets().get(0).variable().name()
                  + " has gaps, so one iteration was enough.");
    }
  }

  private static void warnOfExtrapolation(Target target, Column predictor, Events events) {
    if (!predictor.variable().isGrouping()) {
      return;
    }
    double[] seen = predictor.select(target.donors()).distinct();
    for (double level : predictor.select(target.recipients().subjects()).distinct()) {
      if (Arrays.binarySearch(seen, level) < 0) {
        events.warn(
            "extrapolation",
            target.variable().name()
                + " is never observed where "
                + predictor.name()
                + " is "
                + predictor.variable().label(level)
                + ", so its imputations there are extrapolation. Consider leaving those subjects,"
                + " or the variable, out.");
      }
    }
  }

  /** Warns of subjects about whom nothing is known. */
  static void warnOfEmptySubjects(Cohort cohort, Events events) {
    long empty =
        IntStream.range(0, cohort.size())
            .filter(i -> cohort.columns().stream().allMatch(column -> column.isWhollyMissing(i)))
            .count();
    if (empty > 0) {
      events
          .in("impute")
          .warn(
              "empty-subject",
              "Nothing is observed in "
                  + Words.count(empty, "subject")
                  + "; all their values were imputed, and they add no information.");
    }
  }
}
