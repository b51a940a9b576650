package io.fregmice.app.job;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a job says of a variable's cells that are empty, or words, and yet not missing.
 *
 * @param appliesWhen for each other column, the values at which this variable is asked for
 * @param otherwise its value in the other rows; empty if it always applies
 * @param below the limit that each of some codes lies below
 * @param until the column that gives a curve's last t, or null
 */
public record BlankChoice(
    Map<String, List<String>> appliesWhen,
    String otherwise,
    Map<String, Double> below,
    Map<String, Double> above,
    @Nullable String until) {
  static final List<String> KEYS = List.of("applies-when", "otherwise", "below", "above", "until");
  public static final BlankChoice NONE = new BlankChoice(Map.of(), "", Map.of(), Map.of(), null);

  /** Takes a variable's section, and returns null if it has none of the keys. */
  static @Nullable BlankChoice parse(Config config) {
    Config when = config.get("applies-when");
    if (when.isPresent() != config.get("otherwise").isPresent()) {
      throw config.error(
          "applies-when and otherwise go together",
          "Give both, as in applies-when: {smoker: [yes]} and otherwise: 0.");
    }
    BlankChoice choice =
        new BlankChoice(
            when.map(values -> AnalysisChoice.listed(values, "values")),
            config.get("otherwise").text(""),
            limits(config.get("below")),
            limits(config.get("above")),
            config.get("until").optionalText());
    if (!Collections.disjoint(choice.below.keySet(), choice.above.keySet())) {
      throw config.error("one code cannot lie both below and above", "Remove it from one of them.");
    }
    return choice.equals(NONE) ? null : choice;
  }

  private static Map<String, Double> limits(Config config) {
    if (config.isPresent() && !config.isMap()) {
      throw config.error(
          "this needs the code that the file has, with its limit",
          "Write it as {Low: 40}; or as {40: 40} if the file has the limit itself.");
    }
    return config.map(Config::number);
  }

  /** Returns the columns that it names, which the imputation must have. */
  public List<String> columns() {
    return Stream.concat(appliesWhen.keySet().stream(), Stream.ofNullable(until)).toList();
  }
}
