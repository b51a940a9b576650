package io.fregmice.app.report;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.output.CohortResults;
import io.fregmice.cohort.Cohort;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.Profile;
import io.fregmice.math.linear.Ordering;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Predicted survival for one kind of subject, with its pointwise interval. */
record SurvivalData(String label, double[] t, double[] estimate, double[] low, double[] high) {
  private static final int CURVES = 6;

  /**
   * Returns the profiles that the job asks for, or else one for each level of its first grouping.
   */
  static List<SurvivalData> of(CohortResults results) {
    Layout layout = results.layout();
    if (layout.times().length == 0 || results.methods().isEmpty()) {
      return List.of();
    }
    Cohort cohort = results.cohort();
    Formula formula = layout.model().formula();
    List<Profile> profiles =
        formula.sources(formula.predictors()).stream()
            .map(cohort::column)
            .filter(
                column ->
                    results.job().analysis().predict().isEmpty()
                        && column.variable().isGrouping()
                        && column.distinct().length <= CURVES)
            .findFirst()
            .map(
                column ->
                    Profile.grid(
                        Map.of(
                            column.name(),
                            Arrays.stream(column.distinct())
                                .mapToObj(column.variable()::label)
                                .toList()),
                        layout,
                        cohort))
            .orElse(results.profiles());
    return profiles.stream()
        .limit(CURVES)
        .map(
            profile -> {
              Pooled[] values = profile.on(results.methods().get(0).pool());
              IntFunction<double[]> end =
                  sign ->
                      Page.drawn(
                          Ordering.all(values.length),
                          g ->
                              layout
                                  .link()
                                  .mean(
                                      values[g].estimate()
                                          + sign * results.intervals().halfWidth(values[g])));
              return new SurvivalData(
                  profile.values().entrySet().stream()
                      .map(
                          entry ->
                              entry.getKey()
                                  + " = "
                                  + cohort.variable(entry.getKey()).label(entry.getValue()))
                      .collect(joining(", ")),
                  layout.times(),
                  end.apply(0),
                  end.apply(1),
                  end.apply(-1));
            })
        .toList();
  }
}
