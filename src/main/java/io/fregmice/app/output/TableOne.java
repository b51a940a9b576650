package io.fregmice.app.output;

import io.fregmice.cohort.Blanks;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.files.Location;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.model.formula.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Describes each variable's observed values: in all who are analysed, in the complete cases, and in
 * the rest. A variable of the subject's counts once for each subject. In a survey, all but the
 * counts and the shares that are missing are weighted. A value past a limit counts as that limit.
 */
public final class TableOne {
  /**
   * One statistic.
   *
   * @param level of a factor, or empty
   * @param values overall, in the complete and in the incomplete
   */
  public record Row(String variable, String level, String stat, double[] values) {}

  private final Column column;
  private final Missing missing;
  private final BitSet observed = new BitSet();
  private final Blanks blanks;
  private final double[] weights;

  /** All the rows that stand for this variable, the complete ones, and the rest. */
  private final int[][] groups;

  private final List<Row> rows = new ArrayList<>();

  public static List<Row> of(CohortResults results) {
    BitSet complete =
        results.outline().completeCases(results.layout().model().formula().variables());
    Formula formula = results.layout().model().formula();
    return results.cohort().columns().stream()
        .filter(
            column ->
                !column.variable().call()
                    || Optional.ofNullable(formula.calls().get(column.name()))
                        .filter(call -> call.argument().summarises())
                        .isPresent())
        .flatMap(column -> new TableOne(results, column, complete).described().stream())
        .toList();
  }

  static void write(CohortResults results, Location file) {
    Csv.write(
        file,
        List.of("variable", "level", "stat", "overall", "complete", "incomplete"),
        csv ->
            of(results)
                .forEach(
                    row ->
                        csv.row(
                            row.variable,
                            row.level,
                            row.stat,
                            Arrays.stream(row.values).boxed().toList())));
  }

  private TableOne(CohortResults results, Column column, BitSet complete) {
    blanks = results.cohort().blanks();
    Missing gaps = results.outline().missing(column.name());
    this.column = atLimits(column, gaps, blanks);
    missing = lessCensored(gaps, this.column, blanks);
    Arrays.stream(this.column.observed()).forEach(observed::set);
    Structure structure = results.cohort().structure().owning(column.name());
    weights = structure.weights();
    IntStream.Builder whole = IntStream.builder();
    IntStream.Builder rest = IntStream.builder();
    boolean shared = structure.isPerSubject(column.name());
    for (int unit = 0; unit < (shared ? structure.subjects() : structure.size()); unit++) {
      int[] own =
          Arrays.stream(shared ? structure.bySubject()[unit] : new int[] {unit})
              .filter(structure::isAnalysed)
              .toArray();
      if (own.length > 0) {
        (Arrays.stream(own).allMatch(complete::get) ? whole : rest).add(own[0]);
      }
    }
    int[] first = whole.build().toArray();
    int[] second = rest.build().toArray();
    groups =
        new int[][] {
          IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray(), first, second
        };
  }

  /** A curve that is outside a sharded cohort's sample stays empty. */
  private static Column atLimits(Column column, Missing gaps, Blanks blanks) {
    return !blanks.isCensored(column.name())
        ? column
        : new Column(
            column.variable(),
            Tabulate.rows(
                column.rows().length,
                row ->
                    column.isWhollyMissing(row) && !gaps.wholly().get(row)
                        ? column.rows()[row]
                        : blanks.censored(column.name(), row).atLimits(column.rows()[row])));
  }

  private static Missing lessCensored(Missing gaps, Column filled, Blanks blanks) {
    BitSet incomplete = (BitSet) gaps.incomplete().clone();
    BitSet wholly = (BitSet) gaps.wholly().clone();
    for (int row = 0; row < filled.rows().length; row++) {
      if (!blanks.censored(filled.name(), row).isEmpty()) {
        wholly.clear(row);
        incomplete.set(row, blanks.hasGap(filled, row));
      }
    }
    return new Missing(incomplete, wholly, gaps.values());
  }

  private void add(String level, String stat, ToDoubleFunction<int[]> value) {
    add(level, stat, groups, value);
  }

  private void add(String level, String stat, int[][] sets, ToDoubleFunction<int[]> value) {
    rows.add(new Row(column.name(), level, stat, Tabulate.values(sets, value)));
  }

  private static double share(int[] some, BitSet among) {
    return Arrays.stream(some).filter(among::get).count() / (double) some.length;
  }

  private List<Row> described() {
    Variable variable = column.variable();
    add("", "n", some -> some.length);
    if (variable.isGrouping()) {
      for (double level : column.select(groups[0]).distinct()) {
        add(
            variable.label(level),
            "count",
            some -> Arrays.stream(some).filter(row -> column.scalar(row) == level).count());
        add(
            variable.label(level),
            "share",
            some -> mean(seen(some), row -> column.scalar(row) == level ? 1 : 0));
      }
    } else {
      // A curve is described by the mean of its observed points.
      double[] values = Tabulate.values(column.rows(), Moments::observedMean);
      add("", "mean", some -> mean(seen(some), row -> values[row]));
      add("", "sd", some -> sd(seen(some), values));
      int[][] rising =
          Arrays.stream(groups).map(some -> rising(seen(some), values)).toArray(int[][]::new);
      add("", "q1", rising, some -> quantile(some, values, 0.25));
      add("", "median", rising, some -> quantile(some, values, 0.5));
      add("", "q3", rising, some -> quantile(some, values, 0.75));
    }
    add("", "missing", some -> share(some, missing.wholly()));
    if (variable.isCurve()) {
      add(
          "",
          "partly.missing",
          some -> share(some, missing.incomplete()) - share(some, missing.wholly()));
      add(
          "",
          "missing.points",
          some ->
              Arrays.stream(seen(some))
                      .filter(missing.incomplete()::get)
                      .mapToDouble(
                          row ->
                              Arrays.stream(column.rows()[row], 0, length(row))
                                  .filter(Double::isNaN)
                                  .count())
                      .sum()
                  / Arrays.stream(seen(some)).mapToDouble(this::length).sum());
    }
    if (blanks.isCensored(column.name())) {
      add(
          "",
          "past.limit",
          some ->
              Arrays.stream(some)
                      .mapToDouble(row -> blanks.censored(column.name(), row).points().length)
                      .sum()
                  / Arrays.stream(some).mapToDouble(this::length).sum());
    }
    return rows;
  }

  private int length(int row) {
    return blanks.length(column.name(), row, column.width());
  }

  private int[] seen(int[] some) {
    return Arrays.stream(some).filter(observed::get).toArray();
  }

  private double mean(int[] some, IntToDoubleFunction value) {
    double[] own = Matrices.entries(weights, some);
    return Matrices.dot(own, Tabulate.values(some, value)) / Matrices.sum(own);
  }

  private double sd(int[] some, double[] values) {
    double mean = mean(some, row -> values[row]);
    return Math.sqrt(
        mean(some, row -> Math.pow(values[row] - mean, 2)) * some.length / (some.length - 1.0));
  }

  private static int[] rising(int[] some, double[] values) {
    return Ordering.pick(some, Ordering.descending(Tabulate.values(some, row -> -values[row])));
  }

  /**
   * Each value stands at the middle of its weight. With equal weights this is R's default, type 7.
   */
  private double quantile(int[] rising, double[] values, double share) {
    if (rising.length < 2) {
      return rising.length == 0 ? Double.NaN : values[rising[0]];
    }
    double[] places = new double[rising.length];
    for (int i = 1; i < places.length; i++) {
      places[i] = places[i - 1] + (weights[rising[i - 1]] + weights[rising[i]]) / 2;
    }
    double wanted = share * places[places.length - 1];
    int after = Math.max(1, Ordering.firstNotBelow(places, wanted));
    return values[rising[after - 1]]
        + (values[rising[after]] - values[rising[after - 1]])
            * (wanted - places[after - 1])
            / (places[after] - places[after - 1]);
  }
}
