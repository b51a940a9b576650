package io.fregmice.infer;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A kind of subject whose mean response is predicted. Variables not set stand at their observed
 * means; a factor's indicators stand at its levels' shares.
 *
 * @param values a number, or a factor's level index, for each variable that is set
 * @param offsets what is added to the contrast at each of its points
 */
public record Profile(Map<String, Double> values, Contrast contrast, double[] offsets) {
  /**
   * Returns every combination of the values, the last variable changing fastest. A survival model
   * has one at least in each stratum.
   */
  public static List<Profile> grid(
      Map<String, List<String>> given, Layout layout, Cohort observed) {
    Formula formula = layout.model().formula();
    if (layout.responseModel().ofLevels().isPresent()
        || (layout.responseModel().hasBaseline() && layout.times().length == 0)) {
      if (!given.isEmpty()) {
        throw layout.responseModel().hasBaseline()
            ? new InputException(
                "analysis.predict",
                "the strata are too many for each to have a survival curve",
                "Remove the key, or merge strata.")
            : new InputException(
                "analysis.predict",
                "a response with levels has no one mean",
                "Use analysis.contrasts, which gives each level's probability in means.csv.");
      }
      return List.of();
    }
    Map<String, List<String>> asked = new LinkedHashMap<>(given);
    for (Variable factor : layout.baseline().strata()) {
      for (String name : formula.sources(List.of(factor.name()))) {
        Column column = observed.domain().column(name);
        if (column.variable().isGrouping()) {
          asked.putIfAbsent(
              name, Arrays.stream(column.distinct()).mapToObj(column.variable()::label).toList());
        }
      }
    }
    List<Map<String, Double>> combinations =
        asked.isEmpty() && !layout.responseModel().hasBaseline() ? List.of() : List.of(Map.of());
    for (Map.Entry<String, List<String>> entry : asked.entrySet()) {
      String name = entry.getKey();
      if (!formula.sources(formula.predictors()).contains(name)
          || observed.variable(name).isCurve()) {
        throw new InputException(
            "analysis.predict",
            Words.quote(name) + " is not a scalar predictor in the formula",
            "Remove it, or add it to the formula.");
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
                                longer.put(name, parse(observed.domain(), name, text));
                                return longer;
                              }))
              .toList();
    }
    ReferenceValues standing = new ReferenceValues(layout, observed);
    return combinations.stream()
        .map(
            values -> {
              double[] row = layout.rowAt(part -> standing.of(part, values));
              int stratum =
                  layout
                      .baseline()
                      .stratumAt(
                          factor ->
                              Ordering.descending(
                                  Tabulate.values(
                                      factor.levels().size(),
                                      level ->
                                          standing.of(
                                              new DesignColumn.Part(factor, level), values)))[0]);
              Contrast contrast = Contrast.ofMean(layout, row, stratum);
              double[] offsets = standing.offsets(values, contrast.size());
              return new Profile(
                  values,
                  contrast,
                  layout.times().length == 0
                      ? offsets
                      : Matrices.sum(offsets, layout.baseline().offsets(stratum)));
            })
        .toList();
  }

  /** Returns its means on the link scale, a point at a time. */
  public Pooled[] on(Pool pool) {
    Pooled[] pooled = pool.evaluate(contrast);
    Arrays.setAll(
        pooled,
        g ->
            new Pooled(
                pooled[g].estimate() + offsets[g],
                pooled[g].within(),
                pooled[g].between(),
                pool.count(),
                pooled[g].completeDf()));
    return pooled;
  }

  private static double parse(Cohort domain, String name, String text) {
    Variable variable = domain.variable(name);
    try {
      double value = variable.parse(text);
      if (variable.isFactor()
          && domain.structure().subset().isPresent()
          && domain.column(name).values().noneMatch(each -> each == value)) {
        throw new InputException(
            "nobody in analysis.subset has the level " + Words.quote(text),
            "Remove it from the list.");
      }
      return value;
    } catch (InputException e) {
      throw e.at("analysis.predict." + variable.name());
    }
  }
}
