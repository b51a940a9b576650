package io.fregmice.app.report;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.output.CohortResults;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Outline;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A variable's imputed values beside its observed ones: numbers for a scalar, else curves. */
record StripData(
    String variable,
    double @Nullable [] t,
    int observedCount,
    int imputedCount,
    Object observed,
    List<?> imputed) {
  private static final int SCALARS = 200;

  static List<StripData> of(CohortResults results) {
    List<Map<String, double[][]>> samples = results.samples();
    List<Column> columns =
        results.sample().columns().stream()
            .filter(column -> !samples.isEmpty() && samples.get(0).containsKey(column.name()))
            .toList();
    int curves = (int) columns.stream().filter(column -> column.variable().isCurve()).count();
    return columns.stream()
        .map(
            column -> {
              List<double[][]> drawn =
                  samples.stream()
                      .map(sample -> requireNonNull(sample.get(column.name())))
                      .toList();
              return column.variable().isCurve()
                  ? ofCurve(column, drawn, curves).counted(results.outline())
                  : ofScalar(column, drawn).counted(results.outline());
            })
        .toList();
  }

  /** Returns it with the counts of the whole cohort, of which it may show a sample. */
  private StripData counted(Outline outline) {
    Missing missing = outline.missing(variable);
    return new StripData(
        variable,
        t,
        outline.cohort().size() - missing.wholly().cardinality(),
        missing.rows(),
        observed,
        imputed);
  }

  private static StripData ofScalar(Column column, List<double[][]> drawn) {
    int[] seen = column.observed();
    return new StripData(
        column.name(),
        null,
        seen.length,
        column.incomplete().length,
        Arrays.stream(Page.drawn(Grid.thinned(seen.length, SCALARS), i -> column.scalar(seen[i])))
            .sorted()
            .toArray(),
        drawn.stream().map(rows -> Page.drawn(Matrices.column(rows, 0))).toList());
  }

  private static StripData ofCurve(Column column, List<double[][]> drawn, int curves) {
    int[] seen = column.observed();
    int[] incomplete = column.incomplete();
    int[] shown = CohortResults.sampled(incomplete.length, true);
    int[] points = Thinning.points(column, curves * drawn.size() * shown.length);
    Function<double[][], List<double[]>> gaps =
        rows ->
            IntStream.range(0, rows.length)
                .mapToObj(
                    i ->
                        Page.drawn(
                            points,
                            t ->
                                Double.isNaN(column.rows()[incomplete[shown[i]]][t])
                                    ? rows[i][t]
                                    : Double.NaN))
                .toList();
    return new StripData(
        column.name(),
        Matrices.entries(column.variable().grid().points(), points),
        seen.length,
        incomplete.length,
        Thinning.curves(column, seen, points),
        drawn.stream().map(gaps).toList());
  }
}
