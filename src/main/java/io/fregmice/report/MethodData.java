package io.fregmice.report;

import io.fregmice.data.Grid;
import io.fregmice.data.Variable;
import io.fregmice.linalg.Matrices;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pool.Intervals;
import io.fregmice.pool.Pooled;
import io.fregmice.pool.TermResult;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One method's coefficients, as the page draws them. */
record MethodData(String name, int subjects, List<TermData> terms) {
  /** The most points drawn along a function, and along each axis of a surface. */
  static final int FUNCTION_POINTS = 300;

  private static final int SURFACE_POINTS = 40;

  record TermData(
      String name,
      @Nullable String sOf,
      @Nullable String tOf,
      double @Nullable [] s,
      double @Nullable [] t,
      double[] estimate,
      @Nullable Double se,
      double @Nullable [] half,
      double[] band,
      double[] fmi,
      double statistic,
      double p) {}

  static MethodData of(Fitted fitted, Intervals intervals) {
    return new MethodData(
        fitted.method().key(),
        fitted.subjects(),
        fitted.terms().stream().map(term -> term(term, intervals)).toList());
  }

  private static TermData term(TermResult result, Intervals intervals) {
    Variable s = result.term().s();
    Variable t = result.term().t();
    int[] along =
        t == null
            ? new int[1]
            : Grid.thinned(t.grid().size(), s == null ? FUNCTION_POINTS : SURFACE_POINTS);
    int[] across = s == null ? new int[1] : Grid.thinned(s.grid().size(), SURFACE_POINTS);
    int[] points =
        Arrays.stream(across)
            .flatMap(
                row -> Arrays.stream(along).map(g -> row * (t == null ? 1 : t.grid().size()) + g))
            .toArray();
    Pooled[] values = result.values();
    return new TermData(
        result.term().name(),
        s == null ? null : s.name(),
        t == null ? null : t.name(),
        s == null ? null : Matrices.entries(s.grid().points(), across),
        t == null ? null : Matrices.entries(t.grid().points(), along),
        Page.drawn(points, g -> values[g].estimate()),
        t == null ? values[0].standardError() : null,
        s != null ? null : Page.drawn(points, g -> intervals.halfWidth(values[g])),
        Page.drawn(points, g -> result.band().halfWidths()[g]),
        s != null
            ? new double[] {Arrays.stream(values).mapToDouble(Pooled::fmi).average().orElse(0)}
            : Page.drawn(points, g -> values[g].fmi()),
        result.band().statistic(),
        result.band().pValue());
  }
}
