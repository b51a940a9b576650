package io.fregmice.app.report;

import io.fregmice.app.job.ImputeChoice;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.plan.DesignPredictors;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;

/**
 * How the missing values were imputed, with what Sterne and others (2009) ask a paper to report.
 */
record ImputationAccount(CohortResults results, VariableWords words) {
  ImputationAccount(CohortResults results) {
    this(results, new VariableWords(results));
  }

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
        + new DrawAccount(results, words).text()
        + bounds(incomplete)
        + computed(incomplete)
        + checks();
  }

  /** A curve that lacks one point is not a missing curve. */
  private String gaps(String name) {
    Missing missing = results.outline().missing(name);
    int wholly = missing.wholly().cardinality();
    return words.label(name)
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
            : ", separately within levels of " + words.listed(settings().by()))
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
      further.add(words.listed(settings().auxiliary()) + " as auxiliary");
    }
    further.addAll(ofDesign());
    return " The imputation models had the other variables of the analysis as predictors ("
        + words.listed(formula.sources(formula.variables()))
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

  private String bounds(List<String> incomplete) {
    List<String> bounded = new ArrayList<>();
    for (String name : incomplete) {
      Bounds bounds = results.job().variable(name).bounds();
      if (!bounds.equals(Bounds.NONE)) {
        bounded.add(
            new TermWords(results)
                .withUnit(
                    words.label(name)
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
            + words.listed(computed)
            + " were computed from the variables that determine them.";
  }
}
