package io.fregmice.app.report;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.AnalysisChoice;
import io.fregmice.app.output.CohortResults;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Structure;
import io.fregmice.files.folder.Manifest;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.QuantileType;
import io.fregmice.infer.Significance;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.pipeline.Fitted;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A description of the analysis, for the user to adapt for a manuscript. */
final class MethodsParagraph {
  private MethodsParagraph() {}

  static String of(CohortResults results) {
    return imputation(results)
        + (results.methods().isEmpty() ? "" : analysis(results))
        + " Computations used fregmice "
        + Manifest.VERSION
        + ".";
  }

  private static String imputation(CohortResults results) {
    Cohort cohort = results.cohort();
    List<String> gaps =
        results.outline().incomplete().stream()
            .map(name -> name + " in " + results.outline().missing(name).rows())
            .toList();
    String subjects = cohort.structure().sizeInWords();
    if (gaps.isEmpty()) {
      return "Data were complete for all " + subjects + ".";
    }
    ImputeSettings settings = results.job().impute().settings();
    int iterations =
        results.traces().stream()
            .flatMap(List::stream)
            .mapToInt(trace -> trace.means().length)
            .max()
            .orElse(settings.iterations());
    return "Among "
        + subjects
        + ", values were missing for "
        + String.join(", ", gaps)
        + ". Assuming that they were missing at random, we made "
        + Words.count(results.job().impute().m(), "imputed data set")
        + (results.job().impute().isAuto()
            ? " (adding more, up to "
                + results.job().impute().most()
                + ", until Monte Carlo errors were under a tenth of the standard errors)"
            : "")
        + " by chained equations for scalar and functional variables (fregMICE; Ciarleglio, Petkova"
        + " and Harel, doi:10.1080/01621459.2021.1942011), with "
        + Words.count(iterations, "iteration")
        + " each"
        + (settings.by().isEmpty()
            ? ""
            : ", separately within levels of " + String.join(" and ", settings.by()))
        + (settings.auxiliary().isEmpty()
            ? ""
            : ", using " + String.join(", ", settings.auxiliary()) + " as auxiliary")
        + "."
        + (results.shards() == 1
            ? ""
            : " The cohort was split at random into "
                + results.shards()
                + " parts, which were imputed separately by the same models, and analysed"
                + " together.")
        + choices(results);
  }

  private static String choices(CohortResults results) {
    Map<String, Set<String>> reasons = new LinkedHashMap<>();
    for (PlannedModel plan : results.plans()) {
      // What was learnt in one group need not hold in another.
      List<String> learnt = plan.choices().learnt().reasons();
      Set<String> own =
          reasons.computeIfAbsent(plan.layout().response().name(), unused -> new LinkedHashSet<>());
      if (own.isEmpty()) {
        plan.choices().reasons().stream()
            .filter(reason -> !learnt.contains(reason))
            .forEach(own::add);
      }
      own.addAll(inGroup(plan, learnt));
    }
    Set<String> weighed =
        results.plans().stream()
            .flatMap(plan -> inGroup(plan, plan.outcome().reasons()).stream())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    reasons.values().removeIf(Set::isEmpty);
    List<String> computed =
        results.outline().incomplete().stream()
            .filter(
                name ->
                    results.plans().stream()
                        .noneMatch(plan -> plan.layout().response().name().equals(name)))
            .toList();
    return reasons.entrySet().stream()
            .map(
                entry ->
                    " The variable "
                        + entry.getKey()
                        + " was "
                        + String.join("; and ", entry.getValue())
                            .replace("the job asks for it", "we chose so")
                        + ".")
            .collect(joining())
        + (results.plans().stream().anyMatch(plan -> plan.choices().compatible())
            ? " Compatible draws followed Bartlett, Seaman, White and Carpenter"
                + " (doi:10.1177/0962280214521348)."
            : "")
        + (weighed.isEmpty()
            ? ""
            : " In those draws the response was " + String.join("; and ", weighed) + ".")
        + (computed.isEmpty() || results.traces().isEmpty()
            ? ""
            : " Gaps in "
                + String.join(", ", computed)
                + " were computed from the variables that determine them.");
  }

  private static List<String> inGroup(PlannedModel plan, List<String> reasons) {
    return reasons.stream()
        .map(
            reason ->
                plan.group().isEmpty()
                    ? reason
                    : reason.replace(", because ", " where " + plan.group() + ", because "))
        .toList();
  }

  private static String analysis(CohortResults results) {
    Layout layout = results.layout();
    AnalysisChoice analysis = results.job().analysis();
    boolean curve = layout.response().isCurve();
    boolean smooth = curve || !layout.penalisedBlocks().isEmpty();
    boolean mixed = !layout.random().isEmpty();
    return " We fitted the "
        + layout.responseModel().name()
        + (mixed ? " mixed model " : " regression ")
        + layout.model().formula()
        + (mixed
            ? ", with variances estimated by restricted maximum likelihood"
                + (curve ? " along the curve" : "")
            : "")
        + (smooth
            ? ", with penalised splines for the coefficient functions and smoothing chosen by"
                + " restricted maximum likelihood"
            : "")
        + ". "
        + Stream.concat(layout.model().adaptation().reasons().stream(), results.readings().stream())
            .map(sentence -> sentence + " ")
            .collect(joining())
        + "Standard errors "
        + errors(results, smooth)
        + "."
        + (results.m() > 1
            ? " Estimates were pooled by Rubin's rules"
                + (smooth ? " applied to the basis coefficients" : "")
                + (analysis.quantile() == QuantileType.T
                    ? ", with Barnard-Rubin degrees of freedom."
                    : ", with normal quantiles.")
            : "")
        + (smooth
            ? " Simultaneous "
                + Words.rounded(100 * analysis.level())
                + "% bands came from the simulated maximum of |t| over each function's grid."
            : "")
        + tests(results.methods().get(0), curve, results.m() > 1)
        + contrasts(results) + (results.validation() == null ? "" : " Predictions were assessed by " + results.validation().folds().count() + "-fold cross-validation, with imputation and model fitting repeated within each training set, and gaps in held-out data filled without their responses.");
  }

  private static String errors(CohortResults results, boolean smooth) {
    Layout layout = results.layout();
    AnalysisChoice analysis = results.job().analysis();
    Structure structure = results.cohort().structure();
    String freedom =
        analysis.quantile() == QuantileType.T ? "Satterthwaite degrees of freedom" : "";
    if (structure.survey().isPresent()) {
      return "came from Taylor linearisation of the weighted estimates";
    } else if (analysis.covariance() == CovarianceType.MODEL || structure.outermost().isEmpty()) {
      return "were model-based"
          + (layout.random().isEmpty() || freedom.isEmpty() ? "" : ", with " + freedom);
    } else if (!layout.response().isCurve()
        && !structure.clustered()
        && layout.responseModel().statesVariance()) {
      return smooth
          ? "allowed for the uncertainty in the smoothing parameters"
          : "were model-based";
    }
    return "came from a sandwich estimator clustered by "
        + structure.outermost().orElseThrow().name()
        + (!layout.responseModel().hasResiduals()
            ? ""
            : ", with Bell and McCaffrey's correction (CR2)"
                + (freedom.isEmpty() ? "" : " and " + freedom));
  }

  private static String tests(Fitted fitted, boolean curve, boolean imputed) {
    Set<Significance.Kind> kinds =
        fitted.terms().stream().map(term -> term.test().kind()).collect(Collectors.toSet());
    String method =
        curve
            ? "by that maximum"
            : imputed ? "by Wald tests pooled by the D1 rule" : "by Wald tests";
    return (kinds.contains(Significance.Kind.MAX_T)
            ? " Global tests of coefficient functions used that maximum."
            : "")
        + (kinds.contains(Significance.Kind.COMPONENTS)
            ? " A predictor curve or smooth was tested through up to 1, 2, 4 and 8 of its leading"
                + " principal component scores, "
                + method
                + ", and the p-values were joined by the Cauchy combination."
            : "")
        + (fitted.jointTests().isEmpty()
            ? ""
            : " Groups of coefficients were tested "
                + (curve ? "by the largest Wald statistic along the curve" : method)
                + ".");
  }

  private static String contrasts(CohortResults results) {
    List<ContrastResult> contrasts = results.methods().get(0).contrasts();
    return contrasts.isEmpty()
        ? ""
        : " Contrasts were standardised: in each data set we set "
            + Words.list(contrasts.stream().map(ContrastResult::variable).distinct().toList())
            + " to each value for everyone, and averaged the predicted responses. Their variances"
            + " came from the delta method"
            + (results.job().analysis().covariance() == CovarianceType.ROBUST
                    && results.cohort().structure().outermost().isPresent()
                ? ", and allowed for the sampling of the predictors"
                : "")
            + (results.m() > 1 && contrasts.stream().anyMatch(ContrastResult::ratio)
                ? "; ratios were pooled as logarithms."
                : ".");
  }
}
