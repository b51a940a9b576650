package io.fregmice.app.report;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.ImputeChoice;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.plan.Choices;
import io.fregmice.impute.plan.DesignPredictors;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.impute.plan.Method;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * How the missing values were imputed, with what Sterne and others (2009) ask a paper to report.
 */
record ImputationAccount(CohortResults results) {
  String text() {
    Structure structure = results.cohort().structure();
    List<String> incomplete =
        results.outline().incomplete().stream()
            .filter(name -> !results.cohort().variable(name).call())
            .toList();
    if (incomplete.isEmpty()) {
      return "Data were complete for all "
          + structure.sizeInWords()
          + "."
          + new BlankAccount(results).text();
    }
    return "Among "
        + structure.sizeInWords()
        + ", values were missing for "
        + Prose.and(incomplete.stream().map(this::gaps).toList())
        + "; "
        + share(results.outline().completeCases(incomplete).cardinality())
        + " were complete."
        + new BlankAccount(results).text()
        + chains()
        + predictors()
        + draws()
        + learnt()
        + bounds(incomplete)
        + computed(incomplete)
        + checks();
  }

  private String label(String name) {
    return results.cohort().names().contains(name)
        ? new TermWords(results).label(name)
        : DesignPredictors.inWords(name).orElse(name);
  }

  private String listed(Collection<String> names) {
    return Prose.and(names.stream().map(this::label).toList());
  }

  /** A curve that lacks one point is not a missing curve. */
  private String gaps(String name) {
    Missing missing = results.outline().missing(name);
    int wholly = missing.wholly().cardinality();
    return label(name)
        + " in "
        + StringUtils.chop(share(missing.rows()))
        + (wholly == missing.rows()
            ? ")"
            : wholly == 0 ? "; only parts of curves)" : "; the whole curve in " + wholly + ")");
  }

  private String checks() {
    List<String> checks = new ArrayList<>();
    if (results.m() > 1 && !results.plans().stream().allMatch(PlannedModel::independent)) {
      checks.add("the chains' convergence by R-hat");
    }
    if (!results.checks().isEmpty()) {
      checks.add("the imputation models by hiding observed values and drawing them again");
    }
    return checks.isEmpty() ? "" : " We checked " + String.join(", and ", checks) + ".";
  }

  /** Returns the analysis model's interactions that some imputation model has. */
  private List<String> interactions() {
    return results.layout().model().formula().terms().stream()
        .filter(
            term ->
                term.variables().size() > 1
                    && results.plans().stream()
                        .anyMatch(plan -> plan.layout().model().formula().has(term)))
        .map(new TermWords(results)::name)
        .toList();
  }

  private String share(int rows) {
    double percent = 100.0 * rows / results.cohort().size();
    return String.format(
        Locale.ROOT, percent < 1 && rows > 0 ? "%d (%.1g%%)" : "%d (%.0f%%)", rows, percent);
  }

  private ImputeSettings settings() {
    return results.job().impute().settings();
  }

  private String chains() {
    ImputeChoice impute = results.job().impute();
    int iterations =
        results.plans().stream()
            .mapToInt(PlannedModel::iterations)
            .max()
            .orElse(settings().iterations());
    boolean curves =
        results.cohort().columns().stream().anyMatch(column -> column.variable().isCurve());
    return " Assuming that "
        + (results.cohort().blanks().limits().isEmpty() ? "values" : "uncensored values")
        + " were missing at random, we made "
        + Words.count(impute.m(), "imputed data set")
        + (impute.isAuto()
            ? " (adding more, up to "
                + impute.most()
                + ", until Monte Carlo errors were under a tenth of the standard errors)"
            : "")
        + " by chained equations"
        + (curves
            ? " for scalar and functional variables (fregMICE; Ciarleglio, Petkova and Harel,"
                + " doi:10.1080/01621459.2021.1942011)"
            : "")
        + ", with "
        + Words.count(iterations, "iteration")
        + " each"
        + (settings().by().isEmpty()
            ? ""
            : ", separately within levels of " + listed(settings().by()))
        + "."
        + (results.shards() == 1
            ? ""
            : " The cohort was split at random into "
                + results.shards()
                + " parts, which were imputed separately by the same models, and analysed"
                + " together.");
  }

  private String predictors() {
    List<String> stated =
        settings().models().entrySet().stream()
            .filter(model -> model.getValue().formula() != null)
            .map(
                model ->
                    model.getKey()
                        + " ~ "
                        + StringUtils.substringAfter(
                            String.valueOf(model.getValue().formula()), "~ "))
            .toList();
    Formula formula = results.layout().model().formula();
    List<String> further = new ArrayList<>();
    if (!settings().auxiliary().isEmpty()) {
      further.add(listed(settings().auxiliary()) + " as auxiliary");
    }
    further.addAll(ofDesign());
    return " The imputation models had the other variables of the analysis as predictors ("
        + listed(formula.sources(formula.variables()))
        + ")"
        + (interactions().isEmpty() ? "" : ", with " + Prose.and(interactions()))
        + "."
        + (further.isEmpty() ? "" : " They also had " + Prose.and(further) + ".")
        + (stated.isEmpty()
            ? ""
            : " These models took their place: " + String.join("; ", stated) + ".")
        + (results.plans().isEmpty()
            ? ""
            : " To allow for the uncertainty in their parameters, the models were fitted to"
                + " bootstrap samples"
                + (results.plans().stream().anyMatch(plan -> plan.choices().mixed())
                    ? ", and the coefficients of those with levels were drawn by Gibbs sampling"
                    : "")
                + ".");
  }

  /** Returns the predictors that the design added to some model. */
  private List<String> ofDesign() {
    return results.plans().stream()
        .flatMap(plan -> plan.layout().model().formula().predictors().stream())
        .filter(name -> !results.cohort().names().contains(name))
        .flatMap(name -> DesignPredictors.inWords(name).stream())
        .distinct()
        .toList();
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
                .map(kind -> listed(kind.getValue()) + " by " + kind.getKey())
                .collect(joining("; ", " We imputed ", "."))
            + (compatible.isEmpty()
                ? ""
                : " Draws of "
                    + listed(compatible)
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
      inGroup(plan, plan.choices().learnt().reasons(this::label))
          .forEach(
              reason ->
                  byReason
                      .computeIfAbsent(reason, unused -> new LinkedHashSet<>())
                      .add(plan.layout().response().name()));
    }
    List<String> weighed =
        results.plans().stream()
            .flatMap(plan -> inGroup(plan, plan.outcome().reasons(this::label)).stream())
            .distinct()
            .toList();
    return byReason.entrySet().stream()
            .map(
                reason ->
                    (reason.getValue().size() == 1 ? " The model of " : " The model of each of ")
                        + listed(reason.getValue())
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

  private String bounds(List<String> incomplete) {
    List<String> bounded = new ArrayList<>();
    for (String name : incomplete) {
      Bounds bounds = results.job().variable(name).bounds();
      if (!bounds.equals(Bounds.NONE)) {
        bounded.add(
            new TermWords(results)
                .withUnit(
                    label(name)
                        + (bounds.finiteMax() == null
                            ? " at or above " + Words.exact(bounds.min())
                            : bounds.finiteMin() == null
                                ? " at or below " + Words.exact(bounds.max())
                                : " between "
                                    + Words.exact(bounds.min())
                                    + " and "
                                    + Words.exact(bounds.max())),
                    name));
      }
    }
    return bounded.isEmpty() ? "" : " The draws kept " + Prose.and(bounded) + ".";
  }

  private String computed(List<String> incomplete) {
    List<String> computed =
        incomplete.stream()
            .filter(
                name ->
                    results.plans().stream()
                        .noneMatch(
                            plan ->
                                plan.layout()
                                    .model()
                                    .formula()
                                    .sources(List.of(plan.layout().response().name()))
                                    .contains(name)))
            .toList();
    return computed.isEmpty() || results.plans().isEmpty()
        ? ""
        : " Missing values of "
            + listed(computed)
            + " were computed from the variables that determine them.";
  }
}
