package io.fregmice.sensitivity;

import static java.util.stream.Collectors.joining;

import io.fregmice.data.Words;
import io.fregmice.design.Coefficient;
import io.fregmice.formula.DesignColumn;
import io.fregmice.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A finished grid. Its scenarios are fetched one at a time, so memory does not grow with it. */
public record Sensitivity(
    List<Entry> entries,
    List<Coefficient> terms,
    double level,
    Function<double[], Scenario> scenarios) {
  /**
   * The δ nearest zero at which a term's p-value crosses 1 − level, the other entries at zero.
   *
   * @param delta NaN if it never does
   */
  public record Tipping(String entry, String term, double delta) {}

  /** Returns every combination of the entries' values, the last entry's changing fastest. */
  static List<double[]> grid(List<Entry> entries) {
    List<double[]> grid = List.of(new double[0]);
    for (Entry entry : entries) {
      grid =
          grid.stream()
              .flatMap(
                  start ->
                      Arrays.stream(entry.values())
                          .mapToObj(
                              value ->
                                  DoubleStream.concat(Arrays.stream(start), DoubleStream.of(value))
                                      .toArray()))
              .toList();
    }
    return grid;
  }

  public List<double[]> grid() {
    return grid(entries);
  }

  /** Returns the combinations along one entry, with 0 among its values, in increasing order. */
  public static List<double[]> axis(List<Entry> entries, int place) {
    return DoubleStream.concat(Arrays.stream(entries.get(place).values()), DoubleStream.of(0))
        .distinct()
        .sorted()
        .mapToObj(
            value -> {
              double[] values = new double[entries.size()];
              values[place] = value;
              return values;
            })
        .toList();
  }

  public List<Tipping> tipping() {
    List<Tipping> all = new ArrayList<>();
    for (int e = 0; e < entries.size(); e++) {
      List<double[]> axis = axis(entries, e);
      double[] deltas = Matrices.column(axis.toArray(double[][]::new), e);
      double[][] pValues =
          axis.stream()
              .map(scenarios)
              .map(
                  scenario ->
                      scenario.terms().stream().mapToDouble(term -> term.test().pValue()).toArray())
              .toArray(double[][]::new);
      for (int j = 0; j < terms.size(); j++) {
        double delta = crossing(deltas, Matrices.column(pValues, j), 1 - level);
        // Being drawn as another group is off or on, with nothing between.
        all.add(
            new Tipping(
                entries.get(e).name(),
                terms.get(j).name(),
                entries.get(e).as().isEmpty() ? delta : Math.ceil(delta)));
      }
    }
    return all;
  }

  static double crossing(double[] deltas, double[] pValues, double alpha) {
    double nearest = Double.NaN;
    for (int k = 1; k < deltas.length; k++) {
      if ((pValues[k - 1] <= alpha) != (pValues[k] <= alpha)) {
        double delta =
            deltas[k - 1]
                + (deltas[k] - deltas[k - 1])
                    * (alpha - pValues[k - 1])
                    / (pValues[k] - pValues[k - 1]);
        nearest = Math.abs(nearest) <= Math.abs(delta) ? nearest : delta;
      }
    }
    return nearest;
  }

  /**
   * Returns what it found of the terms that differ from zero where gaps are missing at random, for
   * a manuscript.
   */
  public String sentence() {
    Scenario plain = scenarios.apply(new double[entries.size()]);
    List<String> clear =
        IntStream.range(0, terms.size())
            .filter(j -> plain.terms().get(j).test().pValue() <= 1 - level)
            .mapToObj(j -> terms.get(j).name())
            .filter(name -> !name.equals(DesignColumn.INTERCEPT))
            .toList();
    List<Tipping> tipping =
        tipping().stream()
            .filter(
                point -> !point.term.equals(DesignColumn.INTERCEPT) && !Double.isNaN(point.delta))
            .toList();
    return entries.stream()
        .map(
            entry -> {
              DoubleSummaryStatistics range = Arrays.stream(entry.values()).summaryStatistics();
              List<String> tipped =
                  tipping.stream()
                      .filter(point -> point.entry.equals(entry.name()))
                      .map(
                          point ->
                              point.term
                                  + (clear.contains(point.term)
                                      ? " no longer differed"
                                      : " came to differ")
                                  + " from zero"
                                  + (entry.as().isEmpty()
                                      ? " at " + Words.rounded(point.delta)
                                      : ""))
                      .toList();
              return "When the imputed values of "
                  + entry.variable()
                  + (entry.where().isEmpty()
                      ? ""
                      : " where " + pairs(entry.where(), values -> String.join(" or ", values)))
                  + (entry.window() == null
                      ? ""
                      : ", from t = "
                          + Words.exact(entry.window().from())
                          + " to "
                          + Words.exact(entry.window().to())
                          + ",")
                  + (entry.as().isEmpty()
                      ? " were shifted by "
                          + Words.rounded(range.getMin())
                          + (range.getMin() == range.getMax()
                              ? ""
                              : " to " + Words.rounded(range.getMax()))
                      : " were drawn as though " + pairs(entry.as(), text -> text))
                  + ", "
                  + (tipped.isEmpty()
                      ? "no predictor's test changed its verdict"
                      : String.join(", and ", tipped))
                  + " ("
                  + Words.rounded(100 * (1 - level))
                  + "% level).";
            })
        .collect(joining(" "));
  }

  private static <T> String pairs(Map<String, T> values, Function<T, String> text) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + " was " + text.apply(entry.getValue()))
        .collect(joining(" and "));
  }
}
