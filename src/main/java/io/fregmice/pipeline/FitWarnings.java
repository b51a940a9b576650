package io.fregmice.pipeline;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.Inference;
import io.fregmice.infer.JointTest;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.Significance;
import io.fregmice.infer.TermResult;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.DegreesOfFreedom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Warns of intervals and tests that are not to be trusted: of each once, under the first method.
 */
final class FitWarnings {
  /** Below this the t approximation to a corrected sandwich fails (Tipton 2015). */
  private static final int FEWEST_DF = 4;

  /** The share of a term's variance that a sandwich may miss unremarked. */
  private static final double MOST_UNSEEN = 0.05;

  /** Fewer values than this may all be the same by chance. */
  private static final int FEWEST_ROWS = 10;

  private static final int FEWEST_SUBJECTS = 3;

  private final Layout layout;
  private final Events events;
  private final Set<List<String>> raised = new HashSet<>();

  FitWarnings(Layout layout, Events events) {
    this.layout = layout;
    this.events = events;
  }

  /** Where nobody has an event, a coefficient is only the continuation of its neighbours. */
  void raiseEmptyStretches(Column response, Estimator method) {
    if (!response.variable().isCurve()) {
      return;
    }
    Moments moments = response.moments();
    Grid grid = response.variable().grid();
    List<String> stretches = new ArrayList<>();
    for (int from = 0, to; from < grid.size(); from = to + 1) {
      to = from;
      while (to < grid.size()
          && moments.count(to) >= FEWEST_ROWS
          && moments.variance(to) == 0
          && layout
                  .responseModel()
                  .end(
                      response.variable().type() == VariableType.BINARY
                          ? response.variable().proportion(moments.mean(to))
                          : moments.mean(to))
              != 0) {
        to++;
      }
      if (to - from >= Math.max(2, grid.size() / layout.basis().size())) {
        stretches.add(Words.exact(grid.at(from)) + " to " + Words.exact(grid.at(to - 1)));
      }
    }
    if (!stretches.isEmpty()) {
      method
          .log(events)
          .about(response.name())
          .warn(
              EventCode.NO_EVENTS,
              "Every observed value of "
                  + response.name()
                  + " is the same at t = "
                  + Words.list(stretches)
                  + ", so the data say nothing of any effect there, whatever the bands show. Leave"
                  + " those points out with data.curves."
                  + response.name()
                  + ".columns.");
    }
  }

  /** As in R, a main effect holds where the other variables of its interactions are 0. */
  void raiseCodesWithoutZero(Cohort cohort, Estimator method) {
    layout.model().formula().terms().stream()
        .filter(term -> term.variables().size() > 1)
        .flatMap(term -> term.variables().stream())
        .distinct()
        .filter(name -> !layout.origins().centers().containsKey(name))
        .map(cohort::variable)
        .filter(
            variable ->
                variable.isGrouping() && !variable.isFactor() && !variable.bounds().contains(0))
        .forEach(
            variable -> {
              String codes =
                  variable.label(variable.outcome(false))
                      + ", "
                      + variable.label(variable.outcome(true));
              method
                  .log(events)
                  .about(variable.name())
                  .warn(
                      EventCode.NO_ZERO_LEVEL,
                      variable.name()
                          + " has the values "
                          + codes
                          + " and is in an interaction, so the main effect of its partner is for "
                          + variable.name()
                          + " = 0, which nobody has. For the effect at the first value, set"
                          + " variables."
                          + variable.name()
                          + ".levels to ["
                          + codes
                          + "].");
            });
  }

  /**
   * A subject's one value, repeated in each row, is not related to what differs between those rows.
   */
  void raiseRepeatedResponse(Cohort cohort, Estimator method) {
    Formula formula = layout.model().formula();
    Column response = cohort.column(formula.response());
    int[][] subjects = cohort.structure().repeats() ? cohort.structure().bySubject() : new int[0][];
    long repeated =
        Arrays.stream(subjects)
            .filter(
                own -> Arrays.stream(own).filter(row -> !response.isWhollyMissing(row)).count() > 1)
            .count();
    List<String> varying =
        repeated < FEWEST_SUBJECTS || !response.isConstantIn(subjects)
            ? List.of()
            : formula.predictors().stream()
                .filter(name -> !cohort.column(name).isConstantIn(subjects))
                .toList();
    if (!varying.isEmpty()) {
      method
          .log(events)
          .about(response.name())
          .warn(
              EventCode.RESPONSE_REPEATED,
              response.name()
                  + " is the same in all of a subject's rows, while "
                  + Words.list(varying)
                  + (varying.size() == 1 ? " differs" : " differ")
                  + " between them. Each row is then a noisy measure of the subject, which pulls"
                  + " effects toward zero. For the effect of a subject's usual values, average the"
                  + " rows into one.");
    }
  }

  void raise(Fitted fitted, Inference inference) {
    DegreesOfFreedom freedom = fitted.pool().freedom();
    String unit = freedom.source() == DegreesOfFreedom.Source.SURVEY ? "sampling unit" : "subject";
    for (int j = 0; j < fitted.terms().size(); j++) {
      TermResult result = fitted.terms().get(j);
      String name = result.term().name();
      Contrast contrast = result.term().contrast();
      if (freedom.unseenShare(contrast) > MOST_UNSEEN) {
        warn(
            fitted,
            name,
            EventCode.FEW_CLUSTERS,
            "One "
                + unit
                + " alone decides part of the coefficient of "
                + name
                + ", so its robust interval is too narrow and its p-value too small. Merge rare"
                + " levels.");
      } else if (freedom.hasSandwich() && freedom.satterthwaite(contrast) < FEWEST_DF) {
        warn(
            fitted,
            name,
            EventCode.FEW_CLUSTERS,
            "The coefficient of "
                + name
                + " rests on so few "
                + unit
                + "s that it has under "
                + FEWEST_DF
                + " degrees of freedom, and its robust interval may be too narrow or too wide."
                + " Merge rare levels, or look for outlying values.");
      }
      raiseDisagreement(fitted, name, Arrays.asList(result.values()), inference);
      if (inference.testsComponents()
          && layout.blocks().get(j).isPenalised()
          && result.test().kind() != Significance.Kind.COMPONENTS) {
        warn(
            fitted,
            name,
            EventCode.WEAK_TEST,
            "The leading components of "
                + name
                + " could not be fitted beside the other terms, so it was tested by its largest"
                + " |t|, which has little power. Use fewer terms.");
      }
    }
    fitted.contrasts().forEach(contrast -> raise(fitted, contrast, inference));
    for (JointTest.Result joint : fitted.jointTests()) {
      if (!joint.test().exists()) {
        warn(
            fitted,
            joint.name(),
            EventCode.TEST_SKIPPED,
            "The joint test of "
                + joint.name()
                + " has no p-value, since "
                + (freedom.source() == DegreesOfFreedom.Source.SURVEY
                    ? "the design has fewer degrees of freedom than it has"
                    : "too few subjects inform the covariance of its")
                + " coefficients. Merge levels, or test fewer terms together.");
      }
    }
  }

  private void raise(Fitted fitted, ContrastResult contrast, Inference inference) {
    List<Pooled> values =
        contrast.comparisons().stream().flatMap(series -> Arrays.stream(series.values())).toList();
    raiseDisagreement(fitted, contrast.name(), values, inference);
    if (values.stream().anyMatch(value -> Double.isNaN(value.estimate()))) {
      warn(
          fitted,
          contrast.name(),
          EventCode.CONTRAST_UNDEFINED,
          "Part of the contrast "
              + contrast.name()
              + " is empty, since a group has no rows"
              + (layout.baseline().count() > 1
                  ? ", or a stratum has no events, or nobody at risk at those times. Read"
                      + " hazard-ratios.csv, merge strata, or give the contrast by stratum."
                  : contrast.ratio()
                      ? ", or a fitted mean is not positive. Ask for the difference, or for fewer"
                          + " groups."
                      : ". Ask for fewer groups."));
    }
    if (fitted.pool().freedom().hasSandwich()
        && values.stream()
            .anyMatch(value -> value.variance() > 0 && value.completeDf() < FEWEST_DF)) {
      warn(
          fitted,
          contrast.name(),
          EventCode.FEW_CLUSTERS,
          "Part of the contrast "
              + contrast.name()
              + " has under "
              + FEWEST_DF
              + " degrees of freedom, so its interval may be too narrow or too wide. Merge rare"
              + " levels.");
    }
  }

  /** Barnard and Rubin's df fall to 0 as the share of variance between imputations nears 1. */
  private void raiseDisagreement(
      Fitted fitted, String name, List<Pooled> values, Inference inference) {
    if (values.stream()
        .anyMatch(
            value -> value.completeDf() >= FEWEST_DF && inference.intervals().df(value) < 1)) {
      warn(
          fitted,
          name,
          EventCode.IMPUTATIONS_DISAGREE,
          "The differences between imputations leave an interval of "
              + name
              + " under 1 degree of freedom, so it is too wide to be of use. Raise impute.m, or add"
              + " auxiliary variables.");
    }
  }

  private void warn(Fitted fitted, String term, EventCode code, String message) {
    if (raised.add(List.of(term, code.key()))) {
      fitted.method().log(events).about(term).warn(code, message);
    }
  }
}
