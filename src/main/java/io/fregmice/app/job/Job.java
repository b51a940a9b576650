package io.fregmice.app.job;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.VariableType;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.infer.ContrastRequest;
import io.fregmice.math.linear.Numerics;
import io.fregmice.message.InputException;
import io.fregmice.model.formula.Expression;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.pipeline.sensitivity.Entry;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A validated job.
 *
 * @param given the file and overrides as the user gave them
 * @param individuals whether the report may show individual values
 */
public record Job(
    Config given,
    long seed,
    DataChoice data,
    Map<String, VariableChoice> variables,
    ImputeChoice impute,
    AnalysisChoice analysis,
    List<Entry> sensitivity,
    String title,
    boolean individuals,
    Numerics numerics) {
  public static Job parse(Config config) {
    if (config.get("replicates").isPresent() || config.get("designs").isPresent()) {
      throw config.error("this is a study file", "Run it with simulate.");
    }
    config.allow(
        "seed", "data", "variables", "impute", "analysis", "sensitivity", "report", "numerics");
    Config report = config.get("report").allow("title", "individuals");
    Config absent = config.get("impute").get("absent-visits");
    if (absent.flag(false) && !config.get("data").get("visit").isPresent()) {
      throw absent.error(
          "nothing says which visits are absent",
          "Name the column that numbers them in data.visit.");
    }
    AnalysisChoice analysis = AnalysisChoice.parse(config.get("analysis"));
    DataChoice data = DataChoice.parse(config.get("data"), analysis.formula().groupings());
    if (data.sampling().isSurvey() && analysis.covariance() == CovarianceType.MODEL) {
      throw config
          .get("analysis")
          .get("covariance")
          .error("the model's covariance would ignore the survey's design", "Remove the key.");
    }
    return new Job(
        config,
        config.get("seed").seed(),
        data,
        variables(config),
        ImputeChoice.parse(config.get("impute"), variables(config))
            .knowing(variables(config), analysis.formula()),
        analysis,
        SensitivityChoice.parse(config.get("sensitivity")),
        report.get("title").text(""),
        report.get("individuals").flag(true),
        config.get("numerics").option(Numerics.PORTABLE));
  }

  /** Returns what a job file declares of its variables. */
  public static Map<String, VariableChoice> variables(Config config) {
    return config.get("variables").map(VariableChoice::parse);
  }

  /**
   * What makes a job the same as another: all its settings with their defaults, but for the
   * sensitivity section, the number of imputations, and the subjects' file, which is known by its
   * contents. Its JSON is the key by which finished work is reused.
   *
   * @param numerics null if portable, which the JSON leaves out
   */
  public record Identity(
      long seed,
      Object data,
      SortedMap<String, VariableChoice> variables,
      ImputeSettings impute,
      AnalysisChoice analysis,
      String title,
      boolean individuals,
      @Nullable Numerics numerics,
      @Nullable Integer shards,
      @Nullable Boolean addsStreams) {}

  public Identity identity() {
    return new Identity(
        seed,
        given.get("data").with("path", null, "").sorted(),
        new TreeMap<>(variables),
        impute.settings(),
        analysis,
        title,
        individuals,
        numerics == Numerics.PORTABLE ? null : numerics,
        impute.shards(),
        impute.isAuto() ? true : null);
  }

  /** Returns the job with the number of imputations that {@code m: auto} came to. */
  public Job withImputations(int m) {
    return new Job(
        given,
        seed,
        data,
        variables,
        new ImputeChoice(m, impute.most(), impute.shards(), impute.settings()),
        analysis,
        sensitivity,
        title,
        individuals,
        numerics);
  }

  /** Returns the names of the variables that are imputed together. */
  public List<String> names() {
    return impute.settings().variables(analysis.formula());
  }

  /**
   * Returns what is declared of a variable. The response of a Poisson model is a count if it can
   * be, and x in factor(x) has categories.
   */
  public VariableChoice variable(String name) {
    VariableChoice choice =
        variables.entrySet().stream()
            .filter(
                entry ->
                    entry.getKey().equals(name)
                        || (entry.getKey().equalsIgnoreCase(name)
                            && !names().contains(entry.getKey())))
            .min(Comparator.comparing(entry -> !entry.getKey().equals(name)))
            .map(Map.Entry::getValue)
            .orElse(VariableChoice.NONE);
    boolean count =
        choice.type() == null
            && analysis.asksForCounts()
            && name.equals(analysis.formula().response());
    Formula formula = analysis.formula();
    boolean factor =
        choice.type() == null
            && formula.sources(formula.variables()).contains(name)
            && formula.variables().stream()
                .filter(each -> formula.sources(List.of(each)).contains(name))
                .allMatch(
                    each ->
                        formula.calls().containsKey(each)
                            && requireNonNull(formula.calls().get(each)).makesLevels()
                            && requireNonNull(formula.calls().get(each)).argument().expression()
                                instanceof Expression.Slot);
    return count
        ? choice.asLikelyCount()
        : factor ? choice.withType(VariableType.CATEGORICAL) : choice;
  }

  /** Returns the job with its variables' names spelled as the data spell them. */
  public Job renamed(UnaryOperator<String> rename) {
    UnaryOperator<List<String>> all = names -> names.stream().map(rename).distinct().toList();
    Map<String, List<String>> predict = new LinkedHashMap<>();
    analysis.predict().forEach((name, values) -> predict.put(rename.apply(name), values));
    Map<String, ContrastRequest> contrasts = new LinkedHashMap<>(analysis.contrasts());
    contrasts.replaceAll((name, request) -> request.renamed(rename));
    Formula formula = analysis.formula().renamed(rename);
    if (formula.predictors().contains(formula.response())) {
      throw new InputException(
          "analysis.formula",
          "the response " + formula.response() + " is also a predictor",
          "Remove it from the right side.");
    }
    return new Job(
        given,
        seed,
        data,
        variables,
        new ImputeChoice(
            impute.m(), impute.most(), impute.shards(), impute.settings().renamed(rename)),
        new AnalysisChoice(
            formula,
            analysis.family(),
            all.apply(analysis.center()),
            analysis.basis(),
            analysis.presmooth(),
            analysis.covariance(),
            analysis.quantile(),
            analysis.level(),
            analysis.compare(),
            predict,
            analysis.tests(),
            analysis.windows(),
            contrasts,
            analysis.adapt(),
            analysis.subset(),
            analysis.folds()),
        sensitivity,
        title,
        individuals,
        numerics);
  }
}
