package io.fregmice.pipeline.sensitivity;

import static java.util.stream.Collectors.joining;

import io.fregmice.message.Words;
import io.fregmice.model.term.Coefficient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A finished grid. Its scenarios are fetched one at a time, so memory does not grow with it. */
public record Sensitivity(
    List<Entry> entries,
    List<Coefficient> terms,
    Predicate<String> isConstant,
    double level,
    Function<double[], Scenario> scenarios) {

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

  /** Returns a tipping point for each entry and term, the terms changing fastest. */
  public List<Tipping> tipping() {
    List<Tipping> all = new ArrayList<>();
    for (int e = 0; e < entries.size(); e++) {
      int place = e;
      List<List<Tipping.Point>> byValue =
          axis(entries, e).stream()
              .map(
                  values ->
                      scenarios.apply(values).terms().stream()
                          .map(term -> Tipping.Point.of(values[place], term))
                          .toList())
              .toList();
      for (int j = 0; j < terms.size(); j++) {
        int term = j;
        all.add(
            Tipping.of(
                entries.get(e),
                terms.get(j).name(),
                byValue.stream().map(points -> points.get(term)).toList(),
                1 - level));
      }
    }
    return all;
  }

  /** Returns, for a manuscript, which findings held along each entry and which did not. */
  public String sentence(UnaryOperator<String> label) {
    Scenario plain = scenarios.apply(new double[entries.size()]);
    Set<String> clear =
        IntStream.range(0, terms.size())
            .filter(j -> plain.terms().get(j).test().pValue() <= 1 - level)
            .mapToObj(j -> terms.get(j).name())
            .collect(Collectors.toSet());
    List<Tipping> all = tipping();
    return entries.stream()
        .map(
            entry -> {
              List<Tipping> own =
                  all.stream()
                      .filter(
                          point ->
                              point.entry().equals(entry.name()) && !isConstant.test(point.term()))
                      .toList();
              List<String> findings = new ArrayList<>();
              for (boolean narrowly : List.of(false, true)) {
                List<String> held =
                    own.stream()
                        .filter(point -> point.crossings() == 0 && point.withinError() == narrowly)
                        .map(Tipping::term)
                        .filter(clear::contains)
                        .map(label)
                        .toList();
                if (!held.isEmpty()) {
                  findings.add(
                      String.join(" and ", held)
                          + " differed from zero throughout"
                          + (narrowly
                              ? ", though at some values only within Monte Carlo error"
                              : ""));
                }
              }
              own.stream()
                  .filter(point -> point.crossings() > 0)
                  .forEach(point -> findings.add(change(entry, point, label)));
              return condition(entry, label)
                  + ", "
                  + (findings.isEmpty()
                      ? "no predictor's test changed its verdict"
                      : String.join("; ", findings))
                  + ".";
            })
        .collect(
            joining(
                " ", "", " Tests were at the " + Words.rounded(100 * (1 - level)) + "% level."));
  }

  private static String condition(Entry entry, UnaryOperator<String> label) {
    DoubleSummaryStatistics range = Arrays.stream(entry.values()).summaryStatistics();
    return "When the imputed values of "
        + label.apply(entry.variable())
        + (entry.where().isEmpty()
            ? ""
            : " where " + pairs(entry.where(), label, values -> String.join(" or ", values)))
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
                + (range.getMin() == range.getMax() ? "" : " to " + Words.rounded(range.getMax()))
            : " were drawn as though " + pairs(entry.as(), label, text -> text));
  }

  private String change(Entry entry, Tipping point, UnaryOperator<String> label) {
    return label.apply(point.term())
        + (point.pFrom() <= 1 - level ? " no longer differed" : " came to differ")
        + " from zero"
        + (entry.as().isEmpty()
            ? " somewhere between shifts of "
                + Words.rounded(point.from())
                + " and "
                + Words.rounded(point.to())
            : "")
        + " (p from "
        + Words.pValue(point.pFrom())
        + " to "
        + Words.pValue(point.pTo())
        + (point.withinError() ? ", within Monte Carlo error of the level" : "")
        + (point.crossings() > 1 ? "; its verdict changed " + point.crossings() + " times" : "")
        + ")";
  }

  private static <T> String pairs(
      Map<String, T> values, UnaryOperator<String> label, Function<T, String> text) {
    return values.entrySet().stream()
        .map(entry -> label.apply(entry.getKey()) + " was " + text.apply(entry.getValue()))
        .collect(joining(" and "));
  }
}
