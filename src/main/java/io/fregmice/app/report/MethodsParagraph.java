package io.fregmice.app.report;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.AnalysisChoice;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.cohort.Structure;
import io.fregmice.files.folder.Manifest;
import io.fregmice.infer.ContrastRequest;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.QuantileType;
import io.fregmice.infer.Significance;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Fitted;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A description of the analysis, for the user to adapt for a manuscript. */
final class MethodsParagraph {
  private MethodsParagraph() {}

  /** Takes what an earlier run said of its imputations; empty text if they are this run's own. */
  static String of(CohortResults results, String imputation) {
    return (imputation.isEmpty() ? new ImputationAccount(results).text() : imputation)
        + (results.methods().isEmpty() ? "" : analysis(results))
        + " Computations used fregmice "
        + Manifest.VERSION
        + ".";
  }

  private static String analysis(CohortResults results) {
    Layout layout = results.layout();
    AnalysisChoice analysis = results.job().analysis();
    boolean curve = layout.response().isCurve();
    boolean smooth = curve || !layout.penalisedBlocks().isEmpty();
    boolean mixed = !layout.random().isEmpty();
    return " We fitted the "
        + switch (layout.responseModel().name()) {
          case "gaussian" -> "linear";
          case "binomial" -> "logistic";
          case "poisson" -> "Poisson";
          case "multinomial" -> "multinomial logistic";
          default -> layout.responseModel().name();
        }
        + (mixed ? " mixed model " : " regression ")
        + model(results)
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
        + contrasts(results)
        + windows(results)
        + comparisons(results)
        + sensitivity(results)
        + (results.validation() == null
            ? ""
            : " Predictions were assessed by "
                + results.validation().folds().count()
                + "-fold cross-validation, with imputation and model fitting repeated within each"
                + " training set, and gaps in held-out data filled without their responses.");
  }

  /** Gives the formula, after its reading in the job's labels if there are any. */
  private static String model(CohortResults results) {
    Formula formula = results.layout().model().formula();
    TermWords words = new TermWords(results);
    return formula.terms().isEmpty()
            || formula.variables().stream().allMatch(name -> words.label(name).equals(name))
        ? formula.toString()
        : "of "
            + words.label(formula.response())
            + " on "
            + Prose.and(formula.terms().stream().map(words::name).toList())
            + " ("
            + formula
            + ")";
  }

  private static String comparisons(CohortResults results) {
    List<String> others =
        results.methods().stream()
            .map(Fitted::method)
            .filter(method -> method == Estimator.CCA || method == Estimator.MEAN)
            .map(
                method ->
                    method == Estimator.CCA ? "to the complete cases" : "after mean imputation")
            .toList();
    return results.m() > 1 && !others.isEmpty()
        ? " For comparison, we also fitted the model " + Prose.and(others) + "."
        : "";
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
    } else if (!analysis.covariance().isSandwich(layout, structure)) {
      return smooth
          ? "were model-based, and allowed for the uncertainty in the smoothing parameters"
          : "were model-based";
    }
    return "came from a sandwich estimator"
        + (structure.clustered() || layout.response().isCurve()
            ? " clustered by " + structure.outermost().orElseThrow().name()
            : "")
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
        : " Contrasts were standardised: in each data set we set one predictor to the same value"
            + " for everyone, and averaged the predicted responses. So we compared "
            + results.job().analysis().contrasts().values().stream()
                .map(request -> compared(request, new TermWords(results)))
                .distinct()
                .collect(joining("; "))
            + ". The variances came from the delta method"
            + (results.job().analysis().covariance() == CovarianceType.ROBUST
                    && results.cohort().structure().outermost().isPresent()
                ? ", and allowed for the sampling of the predictors"
                : "")
            + (results.m() > 1 && contrasts.stream().anyMatch(ContrastResult::ratio)
                ? "; ratios were pooled as logarithms."
                : ".");
  }

  private static String compared(ContrastRequest request, TermWords words) {
    String of = words.label(request.of());
    return (request.to() == null
            ? "the levels of " + of
            : of
                + " at "
                + request.to()
                + " with "
                + words.withUnit(String.valueOf(request.from()), request.of()))
        + (request.by().isEmpty()
            ? ""
            : ", within each level of "
                + Prose.and(request.by().stream().map(words::label).toList()));
  }

  private static String windows(CohortResults results) {
    List<String> windows =
        results.job().analysis().windows().entrySet().stream()
            .map(
                window ->
                    window.getKey()
                        + " ("
                        + Words.exact(window.getValue().from())
                        + " to "
                        + (Words.exact(window.getValue().to())
                                + " "
                                + new TermWords(results).gridUnit())
                            .strip()
                        + ")")
            .toList();
    return windows.isEmpty()
        ? ""
        : " Coefficient functions were also averaged over " + Prose.and(windows) + ".";
  }

  private static String sensitivity(CohortResults results) {
    return results.sensitivity() == null
        ? ""
        : " We examined departures from missingness at random by repeating the imputation with"
            + " altered draws. "
            + results.sensitivity().sentence(new TermWords(results)::ofTermOrVariable);
  }
}
