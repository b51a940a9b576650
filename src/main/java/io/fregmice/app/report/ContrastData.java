package io.fregmice.app.report;

import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.MarginalContrast;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Grid;
import io.fregmice.pipeline.Fitted;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One of fregmice's contrasts, as the page draws it. */
record ContrastData(
    String name,
    String variable,
    boolean ratio,
    double p,
    List<SeriesData> means,
    List<SeriesData> comparisons) {
  /** The most means, or comparisons, that are drawn. The files have all. */
  private static final int MOST = 60;

  /**
   * A mean or a comparison.
   *
   * @param t null for a single number
   * @param others that number by each method of comparison
   */
  record SeriesData(
      String label,
      String by,
      String outcome,
      String title,
      double @Nullable [] t,
      double[] estimate,
      double[] low,
      double[] high,
      double[] bandLow,
      double[] bandHigh,
      double p,
      double[] others) {}

  static List<ContrastData> of(CohortResults results) {
    List<Fitted> methods = results.methods();
    Intervals intervals = results.intervals();
    TermWords words = new TermWords(results);
    return IntStream.range(0, methods.isEmpty() ? 0 : methods.get(0).contrasts().size())
        .mapToObj(
            j -> {
              ContrastResult own = methods.get(0).contrasts().get(j);
              return new ContrastData(
                  own.name(),
                  own.variable(),
                  own.ratio(),
                  own.test().pValue(),
                  own.means().stream()
                      .limit(MOST)
                      .map(mean -> series(mean, words, own.ofMean(mean, intervals), new double[0]))
                      .toList(),
                  IntStream.range(0, Math.min(MOST, own.comparisons().size()))
                      .mapToObj(
                          c ->
                              series(
                                  own.comparisons().get(c),
                                  words,
                                  own.ofComparison(own.comparisons().get(c), intervals),
                                  methods.stream()
                                      .skip(1)
                                      .mapToDouble(
                                          other ->
                                              own.ofComparison(
                                                      other.contrasts().get(j).comparisons().get(c),
                                                      intervals)
                                                  .get(0)
                                                  .estimate())
                                      .toArray()))
                      .toList());
            })
        .toList();
  }

  private static SeriesData series(
      MarginalContrast.Series series,
      TermWords words,
      List<ContrastResult.Line> lines,
      double[] others) {
    int[] points = Grid.thinned(lines.size(), MethodData.FUNCTION_POINTS);
    Function<ToDoubleFunction<ContrastResult.Line>, double[]> drawn =
        part -> Page.drawn(points, g -> part.applyAsDouble(lines.get(g)));
    return new SeriesData(
        series.label(),
        words.group(series.by()),
        series.outcome(),
        words.name(series),
        lines.size() == 1 ? null : Matrices.entries(series.t(), points),
        drawn.apply(ContrastResult.Line::estimate),
        drawn.apply(ContrastResult.Line::low),
        drawn.apply(ContrastResult.Line::high),
        drawn.apply(ContrastResult.Line::bandLow),
        drawn.apply(ContrastResult.Line::bandHigh),
        lines.get(0).pValue(),
        others);
  }
}
