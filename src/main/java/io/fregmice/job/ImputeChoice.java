package io.fregmice.job;

import io.fregmice.data.Limits;
import io.fregmice.formula.Formula;
import io.fregmice.impute.ImputeSettings;
import io.fregmice.impute.Method;
import io.fregmice.impute.ModelChoice;
import java.util.LinkedHashMap;
import java.util.Map;

/** The impute section of a job. */
public record ImputeChoice(int m, ImputeSettings settings) {
  static ImputeChoice parse(Config config) {
    config.allow("m", "iterations", "auxiliary", "by", "pve", "models");
    Map<String, ModelChoice> models = new LinkedHashMap<>();
    config.get("models").entries().forEach((name, model) -> models.put(name, model(name, model)));
    return new ImputeChoice(
        config.get("m").integer(1, Limits.IMPUTATIONS, 20),
        new ImputeSettings(
            config.get("iterations").integer(1, Limits.ITERATIONS, 20),
            config.get("auxiliary").texts(),
            config.get("by").texts(),
            config.get("pve").share(1, true),
            models));
  }

  private static ModelChoice model(String name, Config config) {
    config.allow("formula", "method", "presmooth", "basis");
    Formula formula =
        config.get("formula").isPresent() ? AnalysisChoice.formula(config.get("formula")) : null;
    if (formula != null
        && !((formula.response().isEmpty() || formula.response().equalsIgnoreCase(name))
            && formula.intercept())) {
      throw config
          .get("formula")
          .error(
              "an imputation model has an intercept, and its own variable as the response. Write it"
                  + " as \"~ predictors\".");
    }
    return new ModelChoice(
        formula,
        config.get("method").option(Method.MODEL),
        AnalysisChoice.presmooth(config.get("presmooth")),
        config.get("basis").isPresent() ? AnalysisChoice.basis(config.get("basis")) : null);
  }
}
