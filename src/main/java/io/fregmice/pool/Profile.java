package io.fregmice.pool;

import io.fregmice.data.Cohort;
import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.data.Variable;
import io.fregmice.data.Words;
import io.fregmice.design.Contrast;
import io.fregmice.design.Layout;
import io.fregmice.formula.DesignColumn;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A kind of subject whose mean response is predicted. Variables not set stand at their observed
 * means; a factor's indicators stand at its levels' shares.
 *
 * @param values a number, or a factor's level index, for each variable that is set
 */
public record Profile(Map<String, Double> values, Contrast contrast) {
  /** Returns every combination of the values, the last variable changing fastest. */
  public static List<Profile> grid(
      Map<String, List<String>> asked, Layout layout, Cohort observed) {
    List<Map<String, Double>> combinations = asked.isEmpty() ? List.of() : List.of(Map.of());
    for (Map.Entry<String, List<String>> entry : asked.entrySet()) {
      String name = entry.getKey();
      if (!layout.model().formula().predictors().contains(name)
          || observed.variable(name).isCurve()) {
        throw new InputException(
            "analysis.predict: "
                + Words.quote(name)
                + " is not a scalar predictor in the formula. Remove it, or add it to the"
                + " formula.");
      }
      Limits.check(
          (long) combinations.size() * entry.getValue().size(),
          Limits.PREDICTIONS,
          "combinations in analysis.predict",
          "List fewer values.");
      combinations =
          combinations.stream()
              .flatMap(
                  partial ->
                      entry.getValue().stream()
                          .map(
                              text -> {
                                Map<String, Double> longer = new LinkedHashMap<>(partial);
                                longer.put(name, parse(observed.variable(name), text));
                                return longer;
                              }))
              .toList();
    }
    Map<DesignColumn.Part, Double> means = new HashMap<>();
    return combinations.stream()
        .map(
            values ->
                new Profile(
                    values,
                    Contrast.ofRow(
                        layout,
                        layout.rowAt(
                            part -> {
                              Double value = values.get(part.variable().name());
                              return value == null
                                  ? means.computeIfAbsent(
                                      part, unused -> meanOf(part, layout, observed))
                                  : part.at(value, layout.origins().of(part.variable().name()));
                            }))))
        .toList();
  }

  /** Returns the observed mean of one part of a design column. */
  public static double meanOf(DesignColumn.Part part, Layout layout, Cohort observed) {
    double origin = layout.origins().of(part.variable().name());
    return Arrays.stream(observed.column(part.variable().name()).rows())
        .filter(row -> !Double.isNaN(row[0]))
        .mapToDouble(row -> part.at(row[0], origin))
        .average()
        .orElse(0);
  }

  private static double parse(Variable variable, String text) {
    String place = "analysis.predict." + variable.name() + ": " + Words.quote(text);
    if (variable.levels().contains(text)) {
      return variable.levels().indexOf(text);
    }
    if (variable.isFactor()) {
      return IntStream.range(0, variable.levels().size())
          .filter(level -> Words.folded(variable.levels().get(level)).equals(Words.folded(text)))
          .findFirst()
          .orElseThrow(
              () ->
                  new InputException(
                      place + " is not a level. " + Words.suggest(text, variable.levels())));
    }
    double value = Words.number(text);
    if (Double.isNaN(value)) {
      throw new InputException(
          place + " is not a number. Give numbers in the variable's own units.");
    }
    return value;
  }
}
