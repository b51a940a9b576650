package io.fregmice.app.report;

import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.cohort.Variable;
import io.fregmice.infer.Intervals;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.term.Coefficient;
import io.fregmice.pipeline.sensitivity.Entry;
import io.fregmice.pipeline.sensitivity.Scenario;
import io.fregmice.pipeline.sensitivity.Sensitivity;
import io.fregmice.pipeline.sensitivity.Tipping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sensitivity analysis, as the page draws it.
 *
 * @param map for the first two entries' values, the others nearest zero, each term's p-value; empty
 *     with one entry
 */
record SensitivityData(
    String sentence,
    List<Fan> fans,
    List<Tipping> tipping,
    double[] across,
    double[] down,
    List<double[]> map) {
  private static final int VALUES = 21;
  private static final int POINTS = 100;

  /** The terms along one entry, the others at zero. */
  record Fan(String entry, double[] deltas, List<TermData> terms) {}

  /**
   * For each δ, a function's curve; or a scalar's estimate and interval. Surfaces and smooths have
   * neither. Every term has its p-values.
   */
  record TermData(
      String name,
      @Nullable String tOf,
      double @Nullable [] t,
      List<double[]> values,
      double[] p) {}

  static @Nullable SensitivityData of(CohortResults results) {
    Sensitivity all = results.sensitivity();
    if (all == null) {
      return null;
    }
    List<Entry> entries = all.entries();
    double[] across = some(entries.get(0).values());
    double[] down = entries.size() > 1 ? some(entries.get(1).values()) : new double[0];
    List<double[]> map = new ArrayList<>();
    for (double second : down) {
      for (double first : across) {
        double[] values =
            entries.stream().mapToDouble(entry -> nearestZero(entry.values())).toArray();
        values[0] = first;
        values[1] = second;
        map.add(
            all.scenarios().apply(values).terms().stream()
                .mapToDouble(term -> term.test().pValue())
                .toArray());
      }
    }
    return new SensitivityData(
        all.sentence(new TermWords(results)::ofTermOrVariable),
        IntStream.range(0, entries.size()).mapToObj(e -> fan(all, e, results.intervals())).toList(),
        all.tipping(),
        across,
        down,
        map);
  }

  private static double nearestZero(double[] values) {
    return values[
        Ordering.descending(Arrays.stream(values).map(value -> -Math.abs(value)).toArray())[0]];
  }

  private static double[] some(double[] values) {
    return Matrices.entries(
        Arrays.stream(values).sorted().toArray(), Grid.thinned(values.length, VALUES));
  }

  private static Fan fan(Sensitivity all, int place, Intervals intervals) {
    double[][] axis = Sensitivity.axis(all.entries(), place).toArray(double[][]::new);
    double[][] shown = Matrices.rows(axis, Grid.thinned(axis.length, VALUES));
    List<Scenario> scenarios = Arrays.stream(shown).map(all.scenarios()).toList();
    return new Fan(
        all.entries().get(place).name(),
        Matrices.column(shown, place),
        IntStream.range(0, all.terms().size())
            .mapToObj(
                j -> {
                  Coefficient term = all.terms().get(j);
                  int[] points =
                      Grid.thinned(term.s() == null ? term.contrast().size() : 0, POINTS);
                  Variable along = term.t();
                  return new TermData(
                      term.name(),
                      along == null ? null : along.name(),
                      points.length > 1 ? Tabulate.values(points, term::tAt) : null,
                      scenarios.stream()
                          .map(scenario -> scenario.terms().get(j).values())
                          .map(
                              values ->
                                  values.length > 1
                                      ? Page.drawn(points, g -> values[g].estimate())
                                      : new double[] {
                                        values[0].estimate(),
                                        values[0].estimate() - intervals.halfWidth(values[0]),
                                        values[0].estimate() + intervals.halfWidth(values[0])
                                      })
                          .toList(),
                      scenarios.stream()
                          .mapToDouble(scenario -> scenario.terms().get(j).test().pValue())
                          .toArray());
                })
            .toList());
  }
}
