package io.fregmice.app.report;

import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Moments;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A variable's observed curves, by group. */
record ObservedCurves(String variable, double[] t, List<Panel> groups) {
  private static final int GROUPS = 6;

  record Panel(String label, int count, double[] mean, List<double[]> curves) {}

  static List<ObservedCurves> of(CohortResults results) {
    List<Column> curves =
        results.sample().columns().stream().filter(column -> column.variable().isCurve()).toList();
    Map<String, int[]> groups = groups(results);
    List<ObservedCurves> all = new ArrayList<>();
    for (Column column : curves) {
      int[] points = Thinning.points(column, curves.size() * groups.size() * Thinning.CURVES);
      List<Panel> panels = new ArrayList<>();
      groups.forEach(
          (label, members) ->
              panels.add(
                  panel(
                      new TermWords(results).group(label),
                      column.select(members),
                      points,
                      results.job().individuals())));
      all.add(
          new ObservedCurves(
              column.name(), Matrices.entries(column.variable().grid().points(), points), panels));
    }
    return all;
  }

  /** The groups are those of impute.by, else the levels of the first predictor that has a few. */
  private static Map<String, int[]> groups(CohortResults results) {
    Cohort cohort = results.sample();
    List<String> first =
        results.layout().model().formula().variables().stream()
            .filter(
                name ->
                    cohort.variable(name).isGrouping()
                        && cohort.column(name).incomplete().length == 0
                        && cohort.column(name).distinct().length <= GROUPS)
            .limit(1)
            .toList();
    List<String> by = results.job().impute().settings().by();
    Map<String, int[]> groups = cohort.groups(by.isEmpty() ? first : by);
    return groups.size() <= GROUPS ? groups : cohort.groups(first);
  }

  private static Panel panel(String label, Column members, int[] points, boolean individuals) {
    int[] seen = members.observed();
    Moments moments = members.moments();
    // The mean of one or two subjects would be an individual's values.
    boolean shown = individuals || seen.length > 2;
    return new Panel(
        label,
        seen.length,
        Page.drawn(points, t -> shown ? moments.mean(t) : Double.NaN),
        individuals ? Thinning.curves(members, seen, points) : List.of());
  }
}
