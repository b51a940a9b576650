package io.fregmice.app.job;

import io.fregmice.files.folder.Json;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.pipeline.Estimator;
import io.fregmice.study.Setting;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A study's design whose cohorts come from a finished run.
 *
 * @param formula null for the run's own
 * @param analysis overrides of the run's other analysis keys, as key=value
 * @param size the outermost units of a cohort
 * @param m null, like the iterations, to follow the run
 */
public record PilotChoice(
    String folder,
    @Nullable String formula,
    List<String> analysis,
    String term,
    int size,
    double effect,
    @Nullable Integer m,
    @Nullable Integer iterations) {
  /** Makes the settings of such designs. */
  public interface Source {
    Source NONE =
        (choice, levels, methods) -> {
          throw new InputException(
              "cohort", "stored results cannot be opened here", "Use the command simulate.");
        };

    Setting setting(PilotChoice choice, Map<String, String> levels, List<Estimator> methods);
  }

  /** Takes n and effect from their keys, or else from the factors of those names. */
  static PilotChoice parse(Config design, Map<String, String> levels) {
    for (String key :
        List.of(
            "visits",
            "groups",
            "sampling",
            "define",
            "variables",
            "missing",
            "truth",
            "sensitivity")) {
      if (design.get(key).isPresent()) {
        throw design.get(key).error("the cohort's folder decides this", "Remove the key.");
      }
    }
    Function<String, Config> value =
        key ->
            design.get(key).isPresent() || !levels.containsKey(key)
                ? design.get(key)
                : design.with(key, levels.get(key), "factors").get(key);
    Config impute = design.get("impute").allow("m", "iterations");
    return new PilotChoice(
        design.get("cohort").text(),
        design.get("analysis").get("formula").optionalText(),
        design.get("analysis").entries().entrySet().stream()
            .filter(key -> key.getValue().isPresent() && !key.getKey().equals("formula"))
            .map(key -> "analysis." + key.getKey() + "=" + Json.text(key.getValue().plain()))
            .toList(),
        design.get("term").text(),
        value.apply("n").integer(2, 1_000_000),
        value.apply("effect").number(1),
        impute.get("m").isPresent() ? impute.get("m").integer(2, Limits.IMPUTATIONS) : null,
        impute.get("iterations").isPresent()
            ? impute.get("iterations").integer(1, Limits.ITERATIONS)
            : null);
  }
}
