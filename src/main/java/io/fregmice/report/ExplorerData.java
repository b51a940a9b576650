package io.fregmice.report;

import io.fregmice.data.Column;
import io.fregmice.data.Grid;
import io.fregmice.data.Variable;
import io.fregmice.job.Tree;
import io.fregmice.linalg.Matrices;
import io.fregmice.pool.Contrast;
import io.fregmice.pool.Intervals;
import io.fregmice.pool.Pool;
import io.fregmice.pool.Profile;
import io.fregmice.pool.QuantileType;
import io.fregmice.regress.Layout;
import io.fregmice.results.CohortResults;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the page needs to compute mean responses: at each t, the scalar columns' pooled coefficients
 * and their covariances. Predictor curves stand at their means, as one more column.
 */
final class ExplorerData {
  /** The most covariances that go into the page, a few megabytes. */
  private static final int BUDGET = 120_000;

  private static final int FEWEST_POINTS = 12;
  private static final int MOST_POINTS = 300;

  private ExplorerData() {}

  /** Returns null if the model is too large for the page. */
  static @Nullable Map<String, Object> of(CohortResults results) {
    Layout layout = results.layout();
    int scalars = layout.scalars().size();
    int size = scalars + 1;
    int room =
        Math.min(MOST_POINTS, BUDGET / (size * (size + 1) / 2 * (results.methods().size() + 1)));
    if (room < Math.min(FEWEST_POINTS, layout.basis().points())) {
      return null;
    }
    int[] points = Grid.thinned(layout.basis().points(), room);
    double[][] weights = new double[size][layout.width()];
    IntStream.range(0, scalars).forEach(a -> weights[a][a] = 1);
    System.arraycopy(
        layout.rowAt(part -> 0), scalars, weights[scalars], scalars, layout.width() - scalars);
    Contrast contrast =
        new Contrast(
            IntStream.range(0, layout.width()).toArray(),
            weights,
            Matrices.rows(layout.basis().values(), points));
    List<Variable> predictors =
        layout.model().formula().predictors().stream()
            .map(results.cohort()::variable)
            .filter(variable -> !variable.isCurve())
            .toList();
    Intervals intervals = results.intervals();
    return Tree.of(
        "t",
        layout.response().isCurve()
            ? Matrices.entries(layout.response().grid().points(), points)
            : null,
        "hasCurves",
        !layout.curves().isEmpty(),
        "controls",
        predictors.stream().map(variable -> control(variable, results)).toList(),
        "columns",
        layout.scalars().stream()
            .map(
                column ->
                    column.parts().stream()
                        .map(
                            part ->
                                Tree.of(
                                    "control",
                                    predictors.indexOf(part.variable()),
                                    "level",
                                    part.level(),
                                    "mean",
                                    Profile.meanOf(part, layout, results.cohort())))
                        .toList())
            .toList(),
        "normal",
        intervals.quantile() == QuantileType.NORMAL
            ? intervals.critical().at(Double.POSITIVE_INFINITY)
            : null,
        "series",
        intervals.critical().series(),
        "methods",
        results.methods().stream()
            .map(
                fitted -> {
                  Pool pool = fitted.pool();
                  return Tree.of(
                      "name",
                      fitted.method(),
                      "m",
                      pool.count(),
                      "df",
                      pool.completeDf(),
                      "estimates",
                      contrast.values(pool.mean()),
                      "within",
                      triangles(contrast, pool.within()),
                      "between",
                      pool.count() > 1 ? triangles(contrast, pool.between()) : null);
                })
            .toList());
  }

  /** Returns, for each t, the lower triangle of the columns' covariance, row by row. */
  private static List<double[]> triangles(Contrast contrast, double[][] covariance) {
    double[][] transposed = Matrices.transpose(contrast.weights());
    return Arrays.stream(contrast.pointwise(covariance))
        .map(
            atPoint -> {
              double[][] reduced =
                  Matrices.multiply(Matrices.multiply(contrast.weights(), atPoint), transposed);
              return IntStream.range(0, reduced.length)
                  .boxed()
                  .flatMapToDouble(a -> Arrays.stream(reduced[a], 0, a + 1))
                  .toArray();
            })
        .toList();
  }

  private static Map<String, Object> control(Variable variable, CohortResults results) {
    Column column = results.cohort().column(variable.name());
    double[] values = column.distinct();
    Map<String, Object> control =
        Tree.of("name", variable.name(), "origin", results.layout().origin(variable.name()));
    if (variable.isGrouping()) {
      control.put(
          "options",
          Arrays.stream(values)
              .mapToObj(value -> Tree.of("value", value, "label", variable.label(value)))
              .toList());
    } else {
      // A slider's ends are round numbers, and so no subject's own value.
      double step =
          Math.pow(
              10,
              Math.floor(
                  Math.log10(
                      Math.max(values[values.length - 1] - values[0], Double.MIN_NORMAL) / 3)));
      control.putAll(
          Tree.of(
              "min",
              Math.floor(values[0] / step) * step,
              "max",
              Math.ceil(values[values.length - 1] / step) * step,
              "step",
              step / 100,
              "mean",
              column.moments().mean(0)));
    }
    return control;
  }
}
