package io.fregmice.impute.plan;

import io.fregmice.cohort.Bootstrap;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.derived.Derived;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.math.probability.Moments;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Model;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that the observed data can support the imputations asked of them. */
public final class Prerequisites {
  /** With fewer donors than this, a bootstrap sample understates the spread of the imputations. */
  private static final int FEW = 10;

  private static final int FEWEST_ITERATIONS = 3;

  private Prerequisites() {}

  /** Refuses a variable that is never observed. */
  public static void requireObserved(Column column, String group) {
    if (column.observed().length == 0) {
      throw unobserved(
          column, "", group, "Leave it out of the job, or check data.missing and missing-when.");
    }
  }

  /** Refuses a curve that is not sparse, and has a grid point with too few values to vary. */
  static void requirePoints(Column column, String group) {
    List<String> bare = barePoints(column);
    if (!bare.isEmpty()) {
      throw unobserved(
          column,
          ", or only once, at t = " + Words.list(bare),
          group,
          "Leave those points out with data.curves."
              + column.name()
              + ".columns, use a coarser grid, or set impute.models."
              + column.name()
              + ".sparse to true.");
    }
  }

  static List<String> barePoints(Column column) {
    Moments moments = column.moments();
    return IntStream.range(0, column.width())
        .filter(t -> column.variable().isCurve() && moments.count(t) < 2)
        .mapToObj(t -> Words.exact(column.variable().grid().at(t)))
        .toList();
  }

  private static InputException unobserved(
      Column column, String where, String group, String remedy) {
    return new InputException(
        column.name()
            + " is never observed"
            + where
            + (group.isEmpty() ? "" : " in the group " + group)
            + ", so there is nothing to impute it from",
        (group.isEmpty()
            ? remedy
            : "Use coarser groups in impute.by, or leave it out of the job."));
  }

  /** Refuses a model that the variable cannot have. */
  public static void requireSuitable(Variable variable, ModelChoice choice, Derived derived) {
    String name = variable.name();
    String key = "impute.models." + name;
    MarginType margin = choice.margin();
    if (derived.has(name)) {
      throw new InputException(
          key, name + " is derived, and so is never drawn", "Give the model to one of its parts.");
    }
    if (choice.method() == Method.PMM
        && (variable.isCurve()
            || variable.levels().size() > 2
            || variable.type() == VariableType.CATEGORICAL)) {
      throw new InputException(
          key + ".method",
          "pmm is for numeric and binary scalars",
          "Remove it to draw from the model.");
    }
    if (choice.formula() != null
        && choice.formula().sources(choice.formula().predictors()).contains(name)) {
      throw new InputException(
          key + ".formula", name + " cannot predict itself", "Remove it from the right side.");
    }
    if (Boolean.TRUE.equals(choice.sparse()) && !variable.isCurve()) {
      throw new InputException(key + ".sparse", name + " is not a curve", "Remove the key.");
    }
    if (Boolean.TRUE.equals(choice.banded())
        && (!variable.isCurve() || Boolean.TRUE.equals(choice.sparse()))) {
      throw new InputException(
          key + ".banded", name + " is not a densely observed curve", "Remove the key.");
    }
    List<MarginType> suited =
        switch (variable.type()) {
          case CONTINUOUS ->
              List.of(
                  MarginType.NORMAL, MarginType.POWER, MarginType.EMPIRICAL, MarginType.RESIDUAL);
          case BINARY, COUNT ->
              List.of(MarginType.NORMAL, MarginType.DISCRETE, MarginType.EMPIRICAL);
          case ORDINAL -> List.of(MarginType.EMPIRICAL);
          case CATEGORICAL -> List.of(MarginType.NORMAL);
        };
    if (margin != null && !suited.contains(margin)) {
      throw new InputException(
          key + ".margin",
          Words.key(margin) + " does not suit " + name + ", which is " + Words.key(variable.type()),
          "Choose from: auto, " + Words.list(suited.stream().map(Words::key).toList()) + ".");
    }
  }

  public static void warn(Group group, Events all) {
    for (Target target : group.targets()) {
      String name = target.variable().name();
      Events events = all.in("impute", group.label()).about(name);
      if (target.constant().length == target.observed().width()) {
        events.warn(
            EventCode.CONSTANT,
            "Every observed value of " + name + " is the same, so its gaps were given that value.");
      } else if (target.constant().length > 0) {
        events.notice(
            EventCode.CONSTANT_POINTS,
            "All observed curves of "
                + name
                + " are equal at "
                + Words.count(target.constant().length, "grid point")
                + ", and imputed curves take those values.");
      }
      Moments moments = target.observed().moments();
      int fewest =
          target.choices().sparse()
              ? target.donors().length
              : IntStream.range(0, target.observed().width()).map(moments::count).min().orElse(0);
      if (fewest < FEW) {
        events.warn(
            EventCode.FEW_OBSERVED,
            name
                + " is observed in only "
                + Words.count(fewest, "subject")
                + (fewest < target.donors().length ? " at some points" : "")
                + ", so its imputations are rough. "
                + target.choices().remedies().forFewValues());
      }
      int clusters = target.first().clusterCount();
      if (clusters < Bootstrap.FEW_CLUSTERS && clusters < target.donors().length) {
        events.warn(
            EventCode.FEW_OBSERVED_CLUSTERS,
            name
                + " is observed in only "
                + Words.count(clusters, "cluster")
                + ", so their rows were resampled too, and the imputations understate how much"
                + " clusters differ. "
                + target.choices().remedies().forFewValues());
      }
      if (target.choices().sparse()
          && Stream.concat(
                  target.following().names().stream(),
                  target.recipe().designer().layout().model().formula().predictors().stream())
              .anyMatch(
                  other ->
                      group.cohort().variable(other).call() && other.startsWith("concurrent("))) {
        events.warn(
            EventCode.TERM_LEFT_OUT,
            "The model of the sparse curve "
                + name
                + " has only a smooth surface for its concurrent term, whose estimate may be biased"
                + " toward zero. Bin both curves to a coarser grid if you can.");
      }
      if (target.recipients().size() == 1) {
        events.notice(
            EventCode.ONE_GAP, name + " has a gap in one subject only, so its trace has no SD.");
      }
      Extrapolation.warn(target, group.cohort(), events);
    }
    boolean refits = group.targets().stream().anyMatch(target -> !target.choices().arePlain());
    if (refits && group.iterations() < FEWEST_ITERATIONS) {
      all.in("impute", group.label())
          .warn(
              EventCode.FEW_ITERATIONS,
              "These draws learn from their own output, and after "
                  + Words.count(group.iterations(), "iteration")
                  + " they still lean on their starting values. Raise impute.iterations to 10 or"
                  + " more.");
    } else if (group.targets().size() == 1 && group.iterations() == 1) {
      all.in("impute", group.label())
          .notice(
              EventCode.ONE_ITERATION,
              "Only "
                  + group.targets().get(0).variable().name()
                  + " has gaps, so one iteration was enough.");
    }
  }

  public static void warnOfConcurrentCounts(Cohort cohort, Model analysis, Events events) {
    Formula formula = analysis.formula();
    for (String name : formula.predictors()) {
      if (analysis.responseModel().nonlinearResponse().isPresent()
          && formula.is(Call.Kind.CONCURRENT, name)
          && cohort.column(name).incomplete().length > 0) {
        events
            .in("impute")
            .about(name)
            .warn(
                EventCode.TERM_LEFT_OUT,
                "The gaps of "
                    + name
                    + " were drawn from a line in the counts, where the model has their logarithm,"
                    + " so its estimate may be biased toward zero. Compare it with the complete"
                    + " cases', or model log("
                    + formula.response()
                    + " + 1) as gaussian.");
      }
    }
  }

  /** See {@link Formula#strata}. */
  public static void warnOfIncompleteStrata(Cohort cohort, Formula analysis, Events events) {
    List<String> complete = analysis.strata(cohort, false);
    analysis.strata(cohort, true).stream()
        .filter(name -> !complete.contains(name))
        .forEach(
            name ->
                events
                    .in("impute")
                    .about(name)
                    .warn(
                        EventCode.TERM_LEFT_OUT,
                        name
                            + " has gaps, so the imputation took the hazards of its levels as"
                            + " proportional, though the analysis does not. If they are far from"
                            + " it, estimates may be biased. Compare them with the complete"
                            + " cases'."));
  }

  /** A group's models see only its own rows, so a subject's other rows cannot inform the gaps. */
  public static void warnOfSplitSubjects(Cohort cohort, List<String> by, Events events) {
    BitSet split = Group.splitRows(cohort, by);
    if (cohort.columns().stream()
        .anyMatch(column -> Arrays.stream(column.incomplete()).anyMatch(split::get))) {
      events
          .in("impute")
          .warn(
              EventCode.SUBJECTS_SPLIT,
              "Some subjects have rows in several groups of "
                  + Words.list(by)
                  + ", and their gaps in one group were drawn without their rows in the others. If"
                  + " those rows bear on what went missing, estimates are biased. Keep in impute.by"
                  + " only what is constant within subjects, and put the interactions of the rest"
                  + " in the formula.");
    }
  }

  /** Warns of subjects about whom nothing is known. */
  public static void warnOfEmptySubjects(Cohort cohort, Events events) {
    long empty =
        IntStream.range(0, cohort.size())
            .filter(i -> cohort.columns().stream().allMatch(column -> column.isWhollyMissing(i)))
            .count();
    if (empty > 0) {
      events
          .in("impute")
          .warn(
              EventCode.EMPTY_SUBJECT,
              "Nothing is observed in "
                  + Words.count(empty, "subject")
                  + "; all their values were imputed, and they add no information.");
    }
  }
}
