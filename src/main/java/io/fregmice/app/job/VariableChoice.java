package io.fregmice.app.job;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.VariableType;
import io.fregmice.message.InputException;
import io.fregmice.model.formula.Definition;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user declares of a variable.
 *
 * @param type null to infer it
 * @param missing its own codes for a missing value
 * @param missingWhen for each other column, the values at which this variable is discarded
 * @param per null to tell from the data
 * @param period after which a curve's grid wraps around; 0 if it does not
 * @param assumed whether its type only follows from the family, and yields to its values
 * @param blanks null if it has none of those keys
 */
public record VariableChoice(
    @Nullable VariableType type,
    List<String> levels,
    Bounds bounds,
    List<String> missing,
    Map<String, List<String>> missingWhen,
    Labels labels,
    @Nullable Definition derive,
    @Nullable Level per,
    double period,
    boolean assumed,
    @Nullable BlankChoice blanks) {
  public static final VariableChoice NONE = parse(Config.empty(""));

  /** The words on a report's axes, for the values and for a curve's grid. Empty where not given. */
  public record Labels(String label, String unit, String tLabel, String tUnit) {}

  static VariableChoice parse(Config config) {
    config.allow(
        Stream.concat(
                Stream.of(
                    "type",
                    "levels",
                    "min",
                    "max",
                    "missing",
                    "missing-when",
                    "label",
                    "unit",
                    "t-label",
                    "t-unit",
                    "derive",
                    "per",
                    "period"),
                BlankChoice.KEYS.stream())
            .toArray(String[]::new));
    VariableType type =
        config.get("type").isPresent() ? config.get("type").option(VariableType.class) : null;
    List<String> levels = config.get("levels").texts();
    if (new HashSet<>(levels).size() < levels.size()
        || (!levels.isEmpty() && (type == VariableType.CONTINUOUS || type == VariableType.COUNT))) {
      throw config
          .get("levels")
          .error(
              "levels are for a binary, categorical or ordinal variable, each named once",
              "Correct the list or the type.");
    }
    if (type == VariableType.ORDINAL && levels.size() < 2) {
      throw config
          .get("type")
          .error(
              "an ordinal variable takes its order from levels", "List them, from the lowest up.");
    }
    Config derive = config.get("derive");
    String expression = derive.optionalText();
    List<String> missing = config.get("missing").texts();
    if (missing.stream().anyMatch(levels::contains)) {
      throw config
          .get("missing")
          .error("a code cannot also be a level", "Remove it from one list.");
    }
    double min = config.get("min").number(Double.NEGATIVE_INFINITY);
    double max = config.get("max").number(Double.POSITIVE_INFINITY);
    return new VariableChoice(
        type == null && !levels.isEmpty() ? VariableType.CATEGORICAL : type,
        levels,
        config.checked(() -> new Bounds(min, max)),
        missing,
        config.get("missing-when").map(Config::texts),
        new Labels(
            config.get("label").text(""),
            config.get("unit").text(""),
            config.get("t-label").text(""),
            config.get("t-unit").text("")),
        expression == null ? null : derive.checked(() -> Definition.parse(expression)),
        config.get("per").isPresent() ? config.get("per").option(Level.class) : null,
        config.get("period").positive(0),
        false,
        BlankChoice.parse(config));
  }

  public BlankChoice statedBlanks() {
    return blanks == null ? BlankChoice.NONE : blanks;
  }

  public VariableChoice withType(VariableType newType) {
    return new VariableChoice(
        newType, levels, bounds, missing, missingWhen, labels, derive, per, period, false, blanks);
  }

  /** Returns it as any categories or any numbers, to be matched with a model's own afterwards. */
  public VariableChoice asPlain(boolean categories) {
    return new VariableChoice(
        categories ? VariableType.CATEGORICAL : VariableType.CONTINUOUS,
        List.of(),
        bounds,
        missing,
        missingWhen,
        labels,
        derive,
        per,
        period,
        false,
        blanks);
  }

  /** Returns it as a count, unless its values turn out to be binary, or not whole. */
  VariableChoice asLikelyCount() {
    return new VariableChoice(
        VariableType.COUNT,
        levels,
        bounds,
        missing,
        missingWhen,
        labels,
        derive,
        per,
        period,
        true,
        blanks);
  }

  /** Returns a curve with its grid made a cycle, if it has a period. */
  public Column wrapped(Column column) {
    try {
      return period == 0
          ? column
          : new Column(
              column.variable().withGrid(column.variable().grid().withPeriod(period)),
              column.rows());
    } catch (InputException e) {
      throw e.at("variables." + column.name() + ".period");
    }
  }
}
