package io.fregmice.app.job;

import io.fregmice.cohort.Level;
import io.fregmice.impute.derived.Derived;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.impute.plan.Method;
import io.fregmice.impute.plan.ModelChoice;
import io.fregmice.message.Automation;
import io.fregmice.message.Limits;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Formula;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The impute section of a job.
 *
 * @param most under {@code m: auto}, the streams up to which more are added; else 0
 * @param shards null to choose from the data
 */
public record ImputeChoice(int m, int most, @Nullable Integer shards, ImputeSettings settings) {
  private static final int USUAL = 20;
  private static final int MOST = 200;

  /** Takes the section, and what is declared of the variables. */
  static ImputeChoice parse(Config config, Map<String, VariableChoice> variables) {
    config.allow(
        "m",
        "m-max",
        "iterations",
        "auxiliary",
        "by",
        "pve",
        "models",
        "compatible",
        "margins",
        "absent-visits",
        "learn",
        "shards");
    Map<String, ModelChoice> models = new LinkedHashMap<>();
    config.get("models").entries().forEach((name, model) -> models.put(name, model(name, model)));
    Map<String, Definition> derived = new HashMap<>();
    Map<String, Level> levels = new HashMap<>();
    variables.forEach(
        (name, variable) -> {
          Optional.ofNullable(variable.derive())
              .ifPresent(definition -> derived.put(name, definition));
          Optional.ofNullable(variable.per()).ifPresent(level -> levels.put(name, level));
        });
    Config margins = config.get("margins");
    boolean auto = config.get("m").isPresent() && config.get("m").isAuto();
    if (!auto && config.get("m-max").isPresent()) {
      throw config
          .get("m-max")
          .error("this is the limit of m: auto", "Set impute.m to auto, or remove this key.");
    }
    int most = auto ? config.get("m-max").integer(2, Limits.IMPUTATIONS, MOST) : 0;
    return new ImputeChoice(
        auto ? Math.min(USUAL, most) : config.get("m").integer(1, Limits.IMPUTATIONS, USUAL),
        most,
        config.get("shards").isAuto() ? null : config.get("shards").integer(1, Limits.SHARDS),
        new ImputeSettings(
            config.get("iterations").integer(1, Limits.ITERATIONS, 20),
            config.get("auxiliary").texts(),
            config.get("by").texts(),
            config.get("pve").share(1, true),
            models,
            config.get("compatible").flagOrAuto(),
            !margins.isPresent() || margins.oneOf("auto", "normal").equals("auto"),
            config.get("absent-visits").flag(false),
            Derived.of(derived),
            levels,
            config.get("learn").flag(true) ? Automation.ACT : Automation.NOTICE));
  }

  /**
   * Returns it with the columns that say where the job's variables apply, or end, as auxiliaries.
   */
  ImputeChoice knowing(Map<String, VariableChoice> variables, Formula analysis) {
    Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    known.addAll(settings.variables(analysis));
    List<String> more =
        variables.entrySet().stream()
            .filter(entry -> known.contains(entry.getKey()))
            .flatMap(entry -> entry.getValue().statedBlanks().columns().stream())
            .filter(name -> !known.contains(name))
            .distinct()
            .toList();
    return more.isEmpty()
        ? this
        : new ImputeChoice(m, most, shards, settings.withAuxiliary(more))
            .knowing(variables, analysis);
  }

  public boolean isAuto() {
    return most > 0;
  }

  private static ModelChoice model(String name, Config config) {
    config.allow(
        "formula", "method", "presmooth", "basis", "margin", "sparse", "compatible", "banded");
    Formula formula =
        config.get("formula").isPresent() ? AnalysisChoice.formula(config.get("formula")) : null;
    if (formula != null
        && !((formula.response().isEmpty()
                || formula.sources(List.of(formula.response())).get(0).equalsIgnoreCase(name))
            && formula.intercept())) {
      throw config
          .get("formula")
          .error(
              "an imputation model has an intercept, and its own variable as the response",
              "Write it as \"~ predictors\".");
    }
    if (formula != null && !formula.random().isEmpty()) {
      throw config
          .get("formula")
          .error(
              "an imputation model takes its levels from the job",
              "Remove the random terms, and name the levels in data.cluster or in"
                  + " analysis.formula.");
    }
    Config margin = config.get("margin");
    return new ModelChoice(
        formula,
        config.get("method").option(Method.MODEL),
        AnalysisChoice.presmooth(config.get("presmooth")),
        config.get("basis").isPresent() ? AnalysisChoice.basis(config.get("basis")) : null,
        margin.isAuto() ? null : margin.option(MarginType.class),
        config.get("sparse").flagOrAuto(),
        config.get("compatible").flagOrAuto(),
        config.get("banded").flagOrAuto());
  }
}
