package io.fregmice.app.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.fregmice.app.output.CohortResults;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.Pool;
import io.fregmice.infer.QuantileType;
import io.fregmice.infer.ReferenceValues;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.InputException;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.SandwichMoments;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Fitted;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the page needs to compute mean responses: at each t, each term's pooled coefficient, with
 * predictor curves at their means, and their covariances.
 */
record ExplorerData(
    double @Nullable [] t,
    boolean hasCurves,
    double[] offsets,
    List<Control> controls,
    List<List<Factor>> columns,
    @Nullable Double normal,
    double[] series,
    List<Pooling> methods) {
  /** The most covariances that go into the page, a few megabytes. */
  private static final int BUDGET = 120_000;

  private static final int FEWEST_POINTS = 12;
  private static final int MOST_POINTS = 300;
  private static final int TABLE_POINTS = 501;

  /** A predictor that the reader can set: by a menu of options, or else by a slider. */
  record Control(
      String name,
      double origin,
      @Nullable List<Option> options,
      @JsonUnwrapped @Nullable Slider slider) {}

  record Option(double value, String label) {}

  record Slider(double min, double max, double step, double mean) {}

  /**
   * A part of a term's product, by the place of its control; −1 for none. A function of that
   * control has its values at each option, or at even steps of the slider.
   */
  record Factor(int control, int level, double mean, double @Nullable [] table) {}

  /**
   * One method's pooled blocks.
   *
   * @param df each block's complete-data degrees of freedom
   * @param spread the sandwich's, from which the page finds those of any mean; null if there is no
   *     sandwich, or it is too wide
   * @param steps the total covariances of the changes from each t to the next, from which the page
   *     finds a simultaneous band; null for a comparison, a scalar response or a concurrent term
   */
  record Pooling(
      String name,
      int m,
      double[] df,
      @Nullable SpreadData spread,
      double[] estimates,
      List<double[]> within,
      @Nullable List<double[]> between,
      @Nullable List<double[]> steps) {}

  /** The moments of the entries of the blocks' covariance; the second as a lower triangle. */
  record SpreadData(double[] mean, double[] covariance) {}

  /** Returns null if the model is too large for the page. */
  static @Nullable ExplorerData of(CohortResults results) {
    Layout layout = results.layout();
    int size = layout.blocks().size();
    int room =
        Math.min(MOST_POINTS, BUDGET / (size * (size + 1) / 2 * (results.methods().size() + 1)));
    if (room < Math.min(FEWEST_POINTS, layout.basis().points())) {
      return null;
    }
    int[] points = Grid.thinned(layout.basis().points(), room);
    Contrast contrast = Contrast.ofBlocks(layout).thinned(size, room);
    Formula formula = layout.model().formula();
    ReferenceValues standing = new ReferenceValues(layout, results.cohort());
    List<Variable> predictors =
        layout.blocks().stream()
            .flatMap(block -> block.scalars().stream())
            .map(part -> formula.sources(List.of(part.variable().name())))
            .filter(sources -> sources.size() == 1)
            .map(sources -> sources.get(0))
            .distinct()
            .map(results.cohort()::variable)
            .filter(variable -> !variable.isCurve())
            .toList();
    Intervals intervals = results.intervals();
    List<Control> controls =
        predictors.stream().map(variable -> control(variable, results)).toList();
    Function<DesignColumn.Part, Factor> factor =
        part -> {
          List<String> sources = formula.sources(List.of(part.variable().name()));
          int control =
              sources.size() > 1
                  ? -1
                  : predictors.indexOf(results.cohort().variable(sources.get(0)));
          return new Factor(
              control,
              part.level(),
              standing.of(part, Map.of()),
              control < 0 || !part.variable().call()
                  ? null
                  : settings(controls.get(control))
                      .map(value -> valueAt(standing, part, Map.of(sources.get(0), value)))
                      .toArray());
        };
    return new ExplorerData(
        layout.response().isCurve()
            ? Matrices.entries(layout.response().grid().points(), points)
            : null,
        !predictors.stream()
            .map(Variable::name)
            .toList()
            .containsAll(formula.sources(formula.predictors())),
        Matrices.entries(standing.offsets(Map.of(), layout.basis().points()), points),
        controls,
        layout.blocks().stream()
            .map(block -> block.scalars().stream().map(factor).toList())
            .toList(),
        intervals.quantile() == QuantileType.NORMAL
            ? intervals.critical().at(Double.POSITIVE_INFINITY)
            : null,
        intervals.critical().series(),
        results.methods().stream().map(fitted -> pooling(fitted, contrast)).toList());
  }

  private static DoubleStream settings(Control control) {
    Slider slider = control.slider();
    return slider == null
        ? requireNonNull(control.options()).stream().mapToDouble(Option::value)
        : Arrays.stream(Grid.even(slider.min(), slider.max(), TABLE_POINTS).points());
  }

  /** A slider's round ends may lie outside a function's domain. */
  private static double valueAt(
      ReferenceValues standing, DesignColumn.Part part, Map<String, Double> values) {
    try {
      return standing.of(part, values);
    } catch (InputException outside) {
      return Double.NaN;
    }
  }

  private static Pooling pooling(Fitted fitted, Contrast contrast) {
    Pool pool = fitted.pool();
    SandwichMoments span = pool.freedom().span();
    return new Pooling(
        fitted.method().key(),
        pool.count(),
        fitted.terms().stream().mapToDouble(term -> term.values()[0].completeDf()).toArray(),
        span == null ? null : new SpreadData(span.mean(), triangle(span.covariance())),
        contrast.values(pool.mean()),
        triangles(contrast, pool.within()),
        pool.count() > 1 ? triangles(contrast, pool.between()) : null,
        fitted.method() == Estimator.FREGMICE
                && contrast.functions().length > 1
                && contrast.along().isEmpty()
            ? triangles(steps(contrast), pool.total())
            : null);
  }

  private static Contrast steps(Contrast contrast) {
    double[][] at = contrast.functions();
    return new Contrast(
        contrast.order(),
        contrast.columns(),
        contrast.weights(),
        Tabulate.rows(at.length - 1, t -> Matrices.difference(at[t + 1], at[t])));
  }

  /** Returns, for each t, the lower triangle of the columns' covariance, row by row. */
  private static List<double[]> triangles(Contrast contrast, double[][] covariance) {
    return Arrays.stream(contrast.betweenRows(covariance)).map(ExplorerData::triangle).toList();
  }

  private static double[] triangle(double[][] square) {
    return IntStream.range(0, square.length)
        .boxed()
        .flatMapToDouble(a -> Arrays.stream(square[a], 0, a + 1))
        .toArray();
  }

  private static Control control(Variable variable, CohortResults results) {
    Column column = results.cohort().domain().column(variable.name());
    double[] values = column.distinct();
    double origin = results.layout().origins().of(variable.name());
    if (variable.isGrouping()) {
      return new Control(
          variable.name(),
          origin,
          Arrays.stream(values)
              .mapToObj(value -> new Option(value, variable.label(value)))
              .toList(),
          null);
    }
    // A slider's ends are round numbers, and so no subject's own value.
    double largest = values[values.length - 1];
    double step =
        Math.pow(10, Math.floor(Math.log10(Math.max(largest - values[0], Double.MIN_NORMAL) / 3)));
    return new Control(
        variable.name(),
        origin,
        null,
        new Slider(
            Math.floor(values[0] / step) * step,
            Math.ceil(largest / step) * step,
            step / 100,
            column.moments().mean(0)));
  }
}
