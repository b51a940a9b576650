package io.fregmice.job;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Variable;
import io.fregmice.data.Words;
import io.fregmice.impute.ImputeSettings;
import io.fregmice.impute.ModelChoice;
import io.fregmice.regress.Layout;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes a job out with every default filled in. */
public final class FilledJob {
  private FilledJob() {}

  /**
   * Returns the job as it ran: types, family, models and basis sizes are those that the data led
   * to.
   */
  public static Map<String, Object> of(Job job, Cohort cohort, Layout layout) {
    ImputeSettings impute = job.impute().settings();
    AnalysisChoice analysis = job.analysis();
    Map<String, Object> variables = new LinkedHashMap<>();
    Map<String, Object> models = new LinkedHashMap<>();
    for (Column column : cohort.columns()) {
      variables.put(column.name(), variable(column.variable(), job.variable(column.name())));
      ModelChoice choice = impute.choice(column.name());
      if (column.incomplete().length > 0 && job.names().contains(column.name())) {
        models.put(
            column.name(),
            Tree.of(
                "formula",
                impute.modelOf(column.variable(), layout.model()).formula().toString(),
                "method",
                Words.key(choice.method()),
                "presmooth",
                presmooth(choice.presmooth()),
                "basis",
                choice.basis() == null
                    ? null
                    : job.given()
                        .get("impute")
                        .get("models")
                        .get(column.name())
                        .get("basis")
                        .plain()));
      }
    }
    return Tree.of(
        "seed",
        job.seed(),
        "data",
        job.given().get("data").plain(),
        "variables",
        variables,
        "impute",
        Tree.of(
            "m",
            job.impute().m(),
            "iterations",
            impute.iterations(),
            "auxiliary",
            impute.auxiliary(),
            "by",
            impute.by(),
            "pve",
            impute.pve(),
            "models",
            models),
        "analysis",
        Tree.of(
            "formula",
            analysis.formula().toString(),
            "family",
            Words.key(layout.family()),
            "center",
            analysis.center(),
            "basis",
            basis(layout),
            "presmooth",
            presmooth(analysis.presmooth()),
            "covariance",
            Words.key(analysis.covariance()),
            "quantile",
            Words.key(analysis.quantile()),
            "level",
            analysis.level(),
            "compare",
            analysis.compare(),
            "predict",
            analysis.predict()),
        "report",
        Tree.of("title", job.title(), "individuals", job.individuals()));
  }

  private static String presmooth(boolean on) {
    return on ? "fpca" : "none";
  }

  /** Returns the basis sizes that a model uses. */
  public static Map<String, Object> basis(Layout layout) {
    boolean curve = layout.response().isCurve();
    Integer predictor =
        layout.curves().stream()
            .map(term -> term.basis().size())
            .max(Integer::compare)
            .orElse(null);
    return Tree.of(
        "response",
        curve ? Integer.valueOf(layout.basis().size()) : null,
        curve ? "surface" : "predictor",
        predictor,
        "type",
        Words.key(layout.model().basis().type()));
  }

  private static Map<String, Object> variable(Variable variable, VariableChoice choice) {
    VariableChoice.Labels labels = choice.labels();
    Map<String, Object> tree =
        Tree.of(
            "type",
            Words.key(variable.type()),
            "levels",
            variable.levels(),
            "min",
            Tree.finite(choice.bounds().min()),
            "max",
            Tree.finite(choice.bounds().max()),
            "missing-when",
            choice.missingWhen(),
            "label",
            labels.label(),
            "unit",
            labels.unit(),
            "t-label",
            labels.tLabel(),
            "t-unit",
            labels.tUnit());
    tree.values().removeAll(List.of("", List.of(), Map.of()));
    return tree;
  }
}
