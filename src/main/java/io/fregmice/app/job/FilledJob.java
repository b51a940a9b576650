package io.fregmice.app.job;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.impute.plan.ModelChoice;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.message.Automation;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import io.fregmice.pipeline.Estimator;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A job as it ran: types, family, models and basis sizes are those that the data led to. */
public record FilledJob(
    long seed,
    Object data,
    Map<String, VariableKeys> variables,
    ImputeKeys impute,
    AnalysisKeys analysis,
    ReportKeys report,
    @Nullable Object sensitivity,
    String numerics) {
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  record VariableKeys(
      String type,
      List<String> levels,
      @Nullable Double min,
      @Nullable Double max,
      List<String> missing,
      @JsonProperty("missing-when") Map<String, List<String>> missingWhen,
      String label,
      String unit,
      @JsonProperty("t-label") String tLabel,
      @JsonProperty("t-unit") String tUnit,
      @Nullable String derive,
      @Nullable String per,
      @Nullable Double period,
      @JsonProperty("applies-when") Map<String, List<String>> appliesWhen,
      String otherwise,
      Map<String, Double> below,
      Map<String, Double> above,
      @Nullable String until) {
    static VariableKeys of(Variable variable, VariableChoice choice) {
      VariableChoice.Labels labels = choice.labels();
      BlankChoice blanks = choice.statedBlanks();
      return new VariableKeys(
          Words.key(variable.type()),
          variable.isFactor() ? variable.levels() : choice.levels(),
          choice.bounds().finiteMin(),
          choice.bounds().finiteMax(),
          choice.missing(),
          choice.missingWhen(),
          labels.label(),
          labels.unit(),
          labels.tLabel(),
          labels.tUnit(),
          choice.derive() == null ? null : choice.derive().text(),
          choice.per() == null ? null : Words.key(choice.per()),
          choice.period() == 0 ? null : choice.period(),
          blanks.appliesWhen(),
          blanks.otherwise(),
          blanks.below(),
          blanks.above(),
          blanks.until());
    }
  }

  record ImputeKeys(
      int m,
      int iterations,
      List<String> auxiliary,
      List<String> by,
      double pve,
      Map<String, ModelKeys> models,
      String compatible,
      String margins,
      @JsonProperty("absent-visits") boolean absentVisits,
      boolean learn,
      Object shards) {}

  record ModelKeys(
      @Nullable String formula,
      String method,
      String presmooth,
      @Nullable Object basis,
      String margin,
      boolean sparse,
      boolean compatible,
      boolean banded) {}

  record AnalysisKeys(
      String formula,
      String family,
      List<String> center,
      Sizes basis,
      String presmooth,
      String covariance,
      String quantile,
      double level,
      List<String> compare,
      Map<String, List<String>> predict,
      Map<String, List<String>> tests,
      Map<String, List<Double>> windows,
      @Nullable Object contrasts,
      boolean adapt,
      @Nullable String subset,
      @Nullable Integer folds) {
    static AnalysisKeys of(AnalysisChoice analysis, Config contrasts, Layout layout) {
      Map<String, List<Double>> windows = new LinkedHashMap<>();
      analysis
          .windows()
          .forEach((name, range) -> windows.put(name, List.of(range.from(), range.to())));
      return new AnalysisKeys(
          analysis.formula().toString(),
          Words.key(layout.family()),
          analysis.center(),
          Sizes.of(layout),
          presmoothing(analysis.presmooth()),
          Words.key(analysis.covariance()),
          Words.key(analysis.quantile()),
          analysis.level(),
          analysis.compare().stream().map(Estimator::key).toList(),
          analysis.predict(),
          analysis.tests(),
          windows,
          analysis.contrasts().isEmpty() ? null : contrasts.plain(),
          analysis.adapt() == Automation.ACT,
          analysis.subset() == null ? null : analysis.subset().text(),
          analysis.folds());
    }
  }

  record ReportKeys(String title, boolean individuals) {}

  /** The basis sizes that a model uses. */
  public record Sizes(
      @Nullable Integer response,
      @Nullable Integer predictor,
      @Nullable Integer surface,
      String type) {
    public static Sizes of(Layout layout) {
      Integer largest =
          layout.penalisedBlocks().stream()
              .map(TermBlock::width)
              .max(Integer::compare)
              .orElse(null);
      String type = Words.key(layout.model().basis().type());
      return layout.response().isCurve()
          ? new Sizes(layout.basis().size(), null, largest, type)
          : new Sizes(null, largest, null, type);
    }
  }

  /** Fills a job in. Where groups have different models, the first one's are shown. */
  public static FilledJob of(Job job, Cohort cohort, Layout layout, List<PlannedModel> plans) {
    ImputeSettings impute = job.impute().settings();
    Map<String, VariableKeys> variables = new LinkedHashMap<>();
    Map<String, ModelKeys> models = new LinkedHashMap<>();
    cohort.columns().stream()
        .filter(column -> !column.variable().call())
        .forEach(
            column ->
                variables.put(
                    column.name(),
                    VariableKeys.of(column.variable(), job.variable(column.name()))));
    for (String name : cohort.names()) {
      ModelChoice choice = impute.choice(name);
      List<PlannedModel> own =
          plans.stream()
              .filter(
                  plan ->
                      plan.layout()
                          .model()
                          .formula()
                          .sources(List.of(plan.layout().response().name()))
                          .contains(name))
              .toList();
      own.stream()
          .min(Comparator.comparing(plan -> !plan.choices().compatible()))
          .ifPresent(
              plan ->
                  models.put(
                      name,
                      new ModelKeys(
                          own.stream().allMatch(each -> canBeStated(each.formula(), name, cohort))
                              ? plan.formula().toString()
                              : null,
                          Words.key(choice.method()),
                          presmoothing(choice.presmooth()),
                          choice.basis() == null
                              ? null
                              : job.given()
                                  .get("impute")
                                  .get("models")
                                  .get(name)
                                  .get("basis")
                                  .plain(),
                          Words.key(plan.choices().margin()),
                          plan.choices().sparse(),
                          plan.choices().compatible(),
                          plan.choices().banded())));
    }
    return new FilledJob(
        job.seed(),
        job.given().get("data").plain(),
        variables,
        new ImputeKeys(
            job.impute().m(),
            impute.iterations(),
            impute.auxiliary(),
            impute.by(),
            impute.pve(),
            models,
            Objects.toString(impute.compatible(), "auto"),
            impute.margins() ? "auto" : "normal",
            impute.absentVisits(),
            impute.learn() == Automation.ACT,
            Objects.requireNonNullElse(job.impute().shards(), "auto")),
        AnalysisKeys.of(job.analysis(), job.given().get("analysis").get("contrasts"), layout),
        new ReportKeys(job.title(), job.individuals()),
        job.sensitivity().isEmpty() ? null : job.given().get("sensitivity").plain(),
        Words.key(job.numerics()));
  }

  private static String presmoothing(boolean on) {
    return on ? "fpca" : "none";
  }

  /**
   * A job cannot name the design's own predictors, strata, or a summary of the curve that is drawn.
   */
  private static boolean canBeStated(Formula formula, String drawn, Cohort cohort) {
    List<String> sources = formula.sources(formula.predictors());
    return formula.predictors().stream().noneMatch(name -> formula.is(Call.Kind.STRATA, name))
        && !sources.contains(drawn)
        && cohort.names().containsAll(sources);
  }
}
