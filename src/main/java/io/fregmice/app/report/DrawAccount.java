package io.fregmice.app.report;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.plan.Choices;
import io.fregmice.impute.plan.Method;
import io.fregmice.impute.plan.PlannedModel;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** How each variable was drawn, and what its model learnt from the data, for a paper's methods. */
record DrawAccount(CohortResults results, VariableWords words) {
  String text() {
    return draws() + learnt();
  }

  /** Variables that were drawn alike share a clause. */
  private String draws() {
    Map<String, Set<String>> byKind = new LinkedHashMap<>();
    results
        .plans()
        .forEach(
            plan ->
                byKind
                    .computeIfAbsent(kind(plan), unused -> new LinkedHashSet<>())
                    .add(plan.layout().response().name()));
    List<String> compatible =
        results.plans().stream()
            .filter(plan -> plan.choices().compatible())
            .map(plan -> plan.layout().response().name())
            .distinct()
            .toList();
    return byKind.isEmpty()
        ? ""
        : byKind.entrySet().stream()
                .map(kind -> words.listed(kind.getValue()) + " by " + kind.getKey())
                .collect(joining("; ", " We imputed ", "."))
            + (compatible.isEmpty()
                ? ""
                : " Draws of "
                    + words.listed(compatible)
                    + " were made compatible with the analysis model (Bartlett, Seaman, White and"
                    + " Carpenter, doi:10.1177/0962280214521348).");
  }

  private String kind(PlannedModel plan) {
    Variable variable = plan.layout().response();
    Choices choices = plan.choices();
    String regression =
        (variable.isCurve() ? "functional " : "")
            + switch (variable.type()) {
              case CONTINUOUS -> "linear regression";
              case BINARY ->
                  choices.margin() == MarginType.EMPIRICAL
                      ? "probit regression"
                      : "logistic regression";
              case COUNT ->
                  choices.margin() == MarginType.EMPIRICAL
                      ? "linear regression"
                      : "log-linear regression";
              case CATEGORICAL -> "logistic regressions for their categories";
              case ORDINAL -> "ordered probit regression";
            };
    String scale =
        variable.type() != VariableType.CONTINUOUS && variable.type() != VariableType.COUNT
            ? ""
            : switch (choices.margin()) {
              case POWER -> " after a power transformation";
              case EMPIRICAL -> " of normal scores";
              case RESIDUAL -> " with the residuals' own distribution";
              case NORMAL, DISCRETE -> "";
            };
    return (plan.method() == Method.PMM ? "predictive mean matching" : regression + scale)
        + (choices.sparse() ? ", with a covariance for sparsely observed curves" : "")
        + (choices.mixed() || choices.per() == Level.VISIT
            ? ", with random effects for each " + levels(plan)
            : choices.per() == Level.SUBJECT ? ", once for each subject" : "")
        + (choices.censored() ? ", truncated at any limit of detection" : "");
  }

  /** Names the levels of a model's random effects. */
  private String levels(PlannedModel plan) {
    Structure structure = results.cohort().structure();
    Stream<Grouping> others =
        plan.choices().mixed() ? structure.otherLevels().stream() : Stream.empty();
    return Prose.and(
        Stream.concat(
                others.map(Grouping::name),
                Stream.of("subject").filter(unused -> structure.repeats()))
            .distinct()
            .toList());
  }

  private String learnt() {
    Map<String, Set<String>> byReason = new LinkedHashMap<>();
    for (PlannedModel plan : results.plans()) {
      inGroup(plan, plan.choices().learnt().reasons(words::label))
          .forEach(
              reason ->
                  byReason
                      .computeIfAbsent(reason, unused -> new LinkedHashSet<>())
                      .add(plan.layout().response().name()));
    }
    List<String> weighed =
        results.plans().stream()
            .flatMap(plan -> inGroup(plan, plan.outcome().reasons(words::label)).stream())
            .distinct()
            .toList();
    return byReason.entrySet().stream()
            .map(
                reason ->
                    (reason.getValue().size() == 1 ? " The model of " : " The model of each of ")
                        + words.listed(reason.getValue())
                        + " was "
                        + reason.getKey()
                        + ".")
            .collect(joining())
        + (weighed.isEmpty()
            ? ""
            : " In the compatible draws, the model of the response was "
                + String.join("; and ", weighed)
                + ".");
  }

  /** What was learnt in one group need not hold in another. */
  private List<String> inGroup(PlannedModel plan, List<String> reasons) {
    return reasons.stream()
        .map(
            reason ->
                plan.group().isEmpty()
                    ? reason
                    : reason.replace(
                        ", because ",
                        " where " + new TermWords(results).group(plan.group()) + ", because "))
        .toList();
  }
}
