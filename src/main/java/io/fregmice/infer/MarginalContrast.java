package io.fregmice.infer;

import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Seed;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Words;
import io.fregmice.model.likelihood.CoefficientOrder;
import io.fregmice.model.means.Standardisation;
import io.fregmice.model.response.Link;
import io.fregmice.model.term.Coefficient;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One of a job's contrasts.
 *
 * @param levels the labels of the values that its variable is set to
 * @param groups labels such as {@code sex=F}; one that is empty where there are no groups
 */
public record MarginalContrast(
    String name, Standardisation plan, List<String> levels, List<String> groups) {
  /** The fewest points of a grid. */
  private static final int FEWEST_TIMES = 4;

  /**
   * A pooled mean or comparison at each of its points. A ratio is a logarithm here.
   *
   * @param outcome the response's level whose probability it is, or empty
   * @param t NaN where there is one point
   * @param bands half the width of the contrast's band; NaN for a mean
   */
  public record Series(
      String label, String by, String outcome, double[] t, Pooled[] values, double[] bands) {
    /** Returns its label, with any group and outcome. */
    public String title() {
      return title(by);
    }

    /** The same, with other words for the group. */
    public String title(String group) {
      return label
          + (by.isEmpty() ? "" : " where " + group)
          + (outcome.isEmpty() ? "" : " in the chance of " + outcome);
    }

    /** Whether the band excludes no difference at some point. */
    public boolean isClear() {
      return IntStream.range(0, t.length).anyMatch(g -> side(g) != 0);
    }

    /** Returns 1 where the band lies above no difference, −1 where below, and else 0. */
    public int side(int point) {
      Pooled value = values[point];
      return value.variance() > 0 && Math.abs(value.estimate()) > bands[point]
          ? (int) Math.signum(value.estimate())
          : 0;
    }
  }

  /** Returns the label of a comparison, such as {@code b - a}. */
  private String label(int pair) {
    return levels.get(plan.pairs()[pair][0])
        + (plan.ratio() ? " / " : " - ")
        + levels.get(plan.pairs()[pair][1]);
  }

  /** Returns the places of the comparisons among the averages' rows, or of the means. */
  private int[] rows(boolean comparisons) {
    return Tabulate.where(
        groups.size() * plan.rows(), r -> (r % plan.rows() >= levels.size()) == comparisons);
  }

  /** Returns each comparison at its points, given its place among the pool's contrasts. */
  public Stream<Pooled[]> comparisons(Pool pool, int place) {
    return Arrays.stream(rows(true)).mapToObj(pool.averages().get(place)::row);
  }

  /** Takes its place among the contrasts that the pool's fits were asked for. */
  public ContrastResult on(Layout layout, Pool pool, int place, Inference inference, Seed seed) {
    PooledAverages averages = pool.averages().get(place);
    Band band =
        band(
            layout,
            pool,
            Arrays.stream(rows(true))
                .mapToObj(r -> averages.mean().slopes()[r])
                .flatMap(Arrays::stream)
                .toArray(double[][]::new),
            Arrays.stream(rows(true))
                .mapToObj(averages::row)
                .flatMap(Arrays::stream)
                .toArray(Pooled[]::new),
            inference,
            seed);
    return new ContrastResult(
        name,
        plan.variable(),
        plan.ratio(),
        new Bounds(
            layout.link() == Link.IDENTITY ? Double.NEGATIVE_INFINITY : 0,
            layout.link() == Link.IDENTITY || layout.link() == Link.LOG
                ? Double.POSITIVE_INFINITY
                : 1),
        series(
            layout,
            averages,
            rows(false),
            Matrices.filled(rows(false).length * averages.row(0).length, Double.NaN)),
        series(layout, averages, rows(true), band.halfWidths()),
        band.test());
  }

  /** The maximum is simulated for the comparisons' linear parts, in the fit that they came from. */
  private Band band(
      Layout layout,
      Pool pool,
      double[][] slopes,
      Pooled[] values,
      Inference inference,
      Seed seed) {
    return Band.overFunctions(
        pool.invariant(),
        linear(layout, slopes),
        values,
        inference,
        seed.child("contrast").child(name).start());
  }

  private static Contrast linear(Layout layout, double[][] slopes) {
    int[] columns =
        Tabulate.where(
            slopes[0].length, a -> a == 0 || Arrays.stream(slopes).anyMatch(row -> row[a] != 0));
    return new Contrast(
        new CoefficientOrder(slopes[0].length, layout.basis().size()),
        columns,
        Matrices.columns(slopes, columns),
        layout.basis().values());
  }

  private List<Series> series(Layout layout, PooledAverages averages, int[] rows, double[] bands) {
    List<String> outcomes =
        layout.responseModel().ofLevels().isPresent() ? layout.response().levels() : List.of("");
    double[] t =
        layout.response().isCurve()
            ? layout.response().grid().points()
            : layout.times().length > 0 ? layout.times() : new double[] {Double.NaN};
    List<Series> all = new ArrayList<>();
    for (int r : rows) {
      int own = r % plan.rows();
      for (int k = 0; k < outcomes.size(); k++) {
        int from = all.size() * t.length;
        all.add(
            new Series(
                own < levels.size() ? levels.get(own) : label(own - levels.size()),
                groups.get(r / plan.rows()),
                outcomes.get(k),
                t,
                Arrays.copyOfRange(averages.row(r), k * t.length, (k + 1) * t.length),
                Arrays.copyOfRange(bands, from, from + t.length)));
      }
    }
    return all;
  }

  /**
   * Returns each comparison as a term with a band and a test of its own, for a sensitivity
   * analysis.
   */
  public List<TermResult> terms(
      Layout layout, Pool pool, int place, Inference inference, Seed seed) {
    PooledAverages averages = pool.averages().get(place);
    List<Series> all =
        series(
            layout, averages, rows(true), new double[rows(true).length * averages.row(0).length]);
    Iterator<double[]> slopes =
        Arrays.stream(rows(true))
            .mapToObj(r -> averages.mean().slopes()[r])
            .flatMap(Arrays::stream)
            .iterator();
    List<TermResult> terms = new ArrayList<>();
    for (Series series : all) {
      Variable response = layout.response();
      String label =
          name
              + ": "
              + (plan.ratio() ? "log(" + series.label + ")" : series.label)
              + Stream.of(
                      series.by,
                      series.outcome.isEmpty() ? "" : response.name() + "=" + series.outcome)
                  .filter(part -> !part.isEmpty())
                  .map(part -> ", " + part)
                  .collect(joining());
      // A few times of survival make no grid, and are a term each.
      int length = response.isCurve() || series.t.length >= FEWEST_TIMES ? series.t.length : 1;
      for (int from = 0; from < series.t.length; from += length) {
        double[][] own =
            Stream.generate(slopes::next)
                .limit(response.isCurve() ? 1 : length)
                .toArray(double[][]::new);
        Pooled[] values = Arrays.copyOfRange(series.values, from, from + length);
        Band band = band(layout, pool, own, values, inference, seed.child(terms.size()));
        terms.add(
            new TermResult(
                new Coefficient(
                    length > 1 || Double.isNaN(series.t[from])
                        ? label
                        : label + ", t=" + Words.exact(series.t[from]),
                    linear(layout, own),
                    response.isCurve() || length == 1 ? null : response.withGrid(Grid.of(series.t)),
                    response,
                    false),
                values,
                band,
                band.test()));
      }
    }
    return terms;
  }
}
