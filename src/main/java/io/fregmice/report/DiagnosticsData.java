package io.fregmice.report;

import static java.util.Objects.requireNonNull;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Grid;
import io.fregmice.data.MissingPattern;
import io.fregmice.data.Moments;
import io.fregmice.impute.Trace;
import io.fregmice.job.Tree;
import io.fregmice.linalg.Matrices;
import io.fregmice.results.CohortResults;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The gaps, traces and imputed values that a page shows, thinned so that it stays small. */
record DiagnosticsData(CohortResults results) {
  private static final int PATTERNS = 20;
  private static final int GROUPS = 6;
  private static final int CURVES_PER_GROUP = 40;
  private static final int SCALARS = 200;
  private static final int STREAMS = 20;

  /** The numbers that each of the three kinds of figure may take, over all variables. */
  private static final int BUDGET = 110_000;

  Map<String, Object> all() {
    Cohort cohort = results.cohort();
    List<MissingPattern> patterns = MissingPattern.of(cohort);
    List<Column> curves =
        cohort.columns().stream().filter(column -> column.variable().isCurve()).toList();
    Map<String, int[]> groups = groups();
    return Tree.of(
        "patterns",
        patterns.stream()
            .limit(PATTERNS)
            .map(pattern -> Tree.of("states", pattern.states(), "subjects", pattern.subjects()))
            .toList(),
        "patternCount",
        patterns.size(),
        "observed",
        curves.stream()
            .map(
                column ->
                    observed(
                        column,
                        groups,
                        points(column, curves.size() * groups.size() * CURVES_PER_GROUP)))
            .toList(),
        "imputed",
        !results.samples().isEmpty(),
        "traces",
        traces(),
        "strips",
        results.job().individuals() ? strips() : List.of());
  }

  /** Returns the grid points to draw, when so many curves share the budget. */
  private static int[] points(Column column, int curves) {
    return Grid.thinned(column.width(), Math.max(16, Math.min(150, BUDGET / Math.max(curves, 1))));
  }

  /** The groups are those of impute.by, else the levels of the first predictor that has a few. */
  private Map<String, int[]> groups() {
    Cohort cohort = results.cohort();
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

  private Map<String, Object> observed(Column column, Map<String, int[]> groups, int[] points) {
    return Tree.of(
        "variable",
        column.name(),
        "t",
        Matrices.entries(column.variable().grid().points(), points),
        "groups",
        groups.entrySet().stream()
            .map(
                group -> {
                  Column members = column.select(group.getValue());
                  int[] seen = members.observed();
                  Moments moments = members.moments();
                  // The mean of one or two subjects would be an individual's values.
                  boolean shown = results.job().individuals() || seen.length > 2;
                  return Tree.of(
                      "label",
                      group.getKey(),
                      "count",
                      seen.length,
                      "mean",
                      Page.drawn(points, t -> shown ? moments.mean(t) : Double.NaN),
                      "curves",
                      results.job().individuals()
                          ? sample(members, seen, CURVES_PER_GROUP, points)
                          : List.of());
                })
            .toList());
  }

  private static List<double[]> sample(Column column, int[] subjects, int count, int[] points) {
    return Arrays.stream(Grid.thinned(subjects.length, count))
        .mapToObj(i -> Page.drawn(points, t -> column.rows()[subjects[i]][t]))
        .toList();
  }

  private List<Map<String, Object>> traces() {
    List<List<Trace>> streams =
        results.traces().subList(0, Math.min(STREAMS, results.traces().size()));
    List<Trace> first = streams.isEmpty() ? List.of() : streams.get(0);
    int curves = (int) first.stream().filter(trace -> trace.means()[0].length > 1).count();
    return IntStream.range(0, first.size())
        .filter(v -> first.get(v).means().length > 1)
        .mapToObj(
            v -> {
              Trace trace = first.get(v);
              Column column = results.cohort().column(trace.variable());
              boolean curve = column.variable().isCurve();
              int[] iterations =
                  Grid.thinned(
                      trace.means().length, curve ? Math.max(4, Math.min(20, 60 / curves)) : 100);
              int[] points = points(column, curves * streams.size() * iterations.length);
              double[] rhat = Matrices.filled(column.width(), Double.NaN);
              results.convergence().stream()
                  .filter(
                      point ->
                          point.group().equals(trace.group())
                              && point.variable().equals(trace.variable()))
                  .forEach(point -> rhat[point.point()] = point.rhat());
              Function<Function<Trace, double[][]>, List<double[]>> paths =
                  statistic ->
                      streams.stream()
                          .map(
                              stream ->
                                  Page.drawn(iterations, i -> statistic.apply(stream.get(v))[i][0]))
                          .toList();
              return Tree.of(
                  "group",
                  trace.group(),
                  "variable",
                  trace.variable(),
                  "iterations",
                  Arrays.stream(iterations).map(i -> i + 1).toArray(),
                  "rhat",
                  Page.drawn(points, t -> rhat[t]),
                  "t",
                  curve ? Matrices.entries(column.variable().grid().points(), points) : null,
                  "sds",
                  curve ? null : paths.apply(Trace::sds),
                  "means",
                  curve
                      ? streams.stream()
                          .map(
                              stream ->
                                  Arrays.stream(iterations)
                                      .mapToObj(
                                          i -> Page.drawn(points, t -> stream.get(v).means()[i][t]))
                                      .toList())
                          .toList()
                      : paths.apply(Trace::means));
            })
        .toList();
  }

  private List<Map<String, Object>> strips() {
    List<Map<String, double[][]>> samples = results.samples();
    List<Column> columns =
        results.cohort().columns().stream()
            .filter(column -> !samples.isEmpty() && samples.get(0).containsKey(column.name()))
            .toList();
    int curves = (int) columns.stream().filter(column -> column.variable().isCurve()).count();
    return columns.stream()
        .map(
            column -> {
              boolean curve = column.variable().isCurve();
              int[] incomplete = column.incomplete();
              int[] shown = CohortResults.sampled(incomplete.length, curve);
              int[] points = points(column, curves * samples.size() * shown.length);
              Function<double[][], Object> imputed =
                  rows ->
                      !curve
                          ? Page.drawn(Matrices.column(rows, 0))
                          : IntStream.range(0, rows.length)
                              .mapToObj(
                                  i ->
                                      Page.drawn(
                                          points,
                                          t ->
                                              Double.isNaN(column.rows()[incomplete[shown[i]]][t])
                                                  ? rows[i][t]
                                                  : Double.NaN))
                              .toList();
              int[] seen = column.observed();
              return Tree.of(
                  "variable",
                  column.name(),
                  "t",
                  curve ? Matrices.entries(column.variable().grid().points(), points) : null,
                  "observedCount",
                  seen.length,
                  "imputedCount",
                  incomplete.length,
                  "observed",
                  curve
                      ? sample(column, seen, CURVES_PER_GROUP, points)
                      : Arrays.stream(
                              Page.drawn(
                                  Grid.thinned(seen.length, SCALARS), i -> column.scalar(seen[i])))
                          .sorted()
                          .toArray(),
                  "imputed",
                  samples.stream()
                      .map(sample -> imputed.apply(requireNonNull(sample.get(column.name()))))
                      .toList());
            })
        .toList();
  }
}
