package io.fregmice.app.output;

import io.fregmice.cohort.Variable;
import io.fregmice.files.Location;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.Significance;
import io.fregmice.infer.TermResult;
import io.fregmice.infer.Window;
import io.fregmice.message.Words;
import io.fregmice.model.GoodnessOfFit;
import io.fregmice.pipeline.Fitted;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the small tables that a paper quotes: contrasts, ratios, tests, windows and the goodness
 * of fit.
 */
public final class AnswerFiles {
  private AnswerFiles() {}

  static void write(CohortResults results, Location folder) {
    List<Fitted> methods = results.methods();
    Variable response = results.layout().response();
    contrasts(results, folder);
    table(
        folder.child("tests.csv"),
        "method,term,statistic,p.value,test",
        methods,
        fitted -> fitted.terms().stream().map(AnswerFiles::test));
    table(
        folder.child("joint-tests.csv"),
        "method,test,terms,p.value",
        methods,
        fitted ->
            fitted.jointTests().stream()
                .map(
                    joint ->
                        List.of(
                            joint.name(),
                            String.join(" + ", joint.terms()),
                            joint.test().pValue())));
    table(
        folder.child("windows.csv"),
        "method,term,window,from,to,estimate,std.error,df,conf.low,conf.high,p.value",
        methods,
        fitted -> fitted.windows().stream().map(mean -> window(mean, results.intervals())));
    results
        .layout()
        .responseModel()
        .ratio()
        .ifPresent(
            of ->
                table(
                    folder.child(of + "-ratios.csv"),
                    "method,term,estimate,conf.low,conf.high,p.value"
                        + (response.isCurve() ? ",t" : ""),
                    methods,
                    fitted ->
                        fitted.terms().stream()
                            .filter(
                                term ->
                                    !results.layout().isConstant(term.term().name())
                                        && term.term().predictor() == null)
                            .flatMap(term -> ratios(term, results.intervals()))));

    table(
        folder.child("variances.csv"),
        "method,group,term,t,variance",
        methods,
        fitted ->
            fitted.goodness().variances().components().stream()
                .flatMap(
                    component ->
                        IntStream.range(0, component.values().length)
                            .mapToObj(
                                g ->
                                    List.of(
                                        component.group(),
                                        component.term(),
                                        response.isCurve() ? response.grid().at(g) : Double.NaN,
                                        component.values()[g]))));
    table(folder.child("fit.csv"), "method,term,stat,value", methods, AnswerFiles::fit);
  }

  /** Writes each method's rows after its name. A table with no rows is not written. */
  private static void table(
      Location file,
      String header,
      List<Fitted> methods,
      Function<Fitted, Stream<List<Object>>> rows) {
    if (rows.apply(methods.get(0)).findAny().isPresent()) {
      Csv.write(
          file,
          List.of(header.split(",", -1)),
          csv ->
              methods.forEach(
                  fitted ->
                      rows.apply(fitted).forEach(row -> csv.row(fitted.method().key(), row))));
    }
  }

  /** A function has a row at each point, with that point's own p-value. */
  private static Stream<List<Object>> ratios(TermResult result, Intervals intervals) {
    return IntStream.range(0, result.values().length)
        .mapToObj(
            g -> {
              Pooled value = result.values()[g];
              double half = intervals.halfWidth(value);
              List<Object> row =
                  new ArrayList<>(
                      List.of(
                          result.term().name(),
                          Math.exp(value.estimate()),
                          Math.exp(value.estimate() - half),
                          Math.exp(value.estimate() + half)));
              row.addAll(
                  result.values().length == 1
                      ? List.of(result.test().pValue())
                      : List.of(intervals.pValue(value), result.term().tAt(g)));
              return row;
            });
  }

  private static void contrasts(CohortResults results, Location folder) {
    boolean levels = results.layout().responseModel().ofLevels().isPresent();
    String estimates = ",by,t,estimate,std.error,df,conf.low,conf.high";
    String outcome = levels ? ",outcome" : "";
    table(
        folder.child("contrasts.csv"),
        "method,contrast,comparison" + estimates + ",band.low,band.high,p.value" + outcome,
        results.methods(),
        fitted ->
            fitted.contrasts().stream()
                .flatMap(
                    contrast ->
                        contrast.comparisonLines(results.intervals()).stream()
                            .map(
                                line ->
                                    line(
                                        contrast,
                                        line,
                                        List.of(line.bandLow(), line.bandHigh(), line.pValue()),
                                        levels))));
    table(
        folder.child("means.csv"),
        "method,contrast,level" + estimates + outcome,
        results.methods(),
        fitted ->
            fitted.contrasts().stream()
                .flatMap(
                    contrast ->
                        contrast.meanLines(results.intervals()).stream()
                            .map(line -> line(contrast, line, List.of(), levels))));
  }

  private static List<Object> line(
      ContrastResult contrast, ContrastResult.Line line, List<Double> more, boolean levels) {
    List<Object> row =
        new ArrayList<>(
            List.of(
                contrast.name(),
                line.label(),
                line.by(),
                line.t(),
                line.estimate(),
                line.standardError(),
                line.df(),
                line.low(),
                line.high()));
    row.addAll(more);
    row.addAll(levels ? List.of(line.outcome()) : List.of());
    return row;
  }

  private static List<Object> test(TermResult result) {
    Significance test = result.test();
    return List.of(result.term().name(), test.statistic(), test.pValue(), Words.key(test.kind()));
  }

  private static List<Object> window(Window.Result result, Intervals intervals) {
    Window window = result.window();
    Pooled value = result.value();
    double half = intervals.halfWidth(value);
    return List.of(
        window.term(),
        window.name(),
        window.range().from(),
        window.range().to(),
        value.estimate(),
        value.standardError(),
        intervals.df(value),
        value.estimate() - half,
        value.estimate() + half,
        intervals.pValue(value));
  }

  private static Stream<List<Object>> fit(Fitted fitted) {
    GoodnessOfFit goodness = fitted.goodness();
    return Stream.concat(
        statistics(goodness).entrySet().stream()
            .map(stat -> List.of("", stat.getKey(), stat.getValue())),
        IntStream.range(0, goodness.edf().length)
            .mapToObj(j -> List.of(fitted.terms().get(j).term().name(), "edf", goodness.edf()[j])));
  }

  /** Returns the statistics of the whole model, by their names in fit.csv. */
  public static Map<String, Double> statistics(GoodnessOfFit goodness) {
    Map<String, Double> statistics = new LinkedHashMap<>();
    statistics.put("rows", (double) goodness.rows());
    statistics.put("subjects", (double) goodness.subjects());
    statistics.put("r.squared", goodness.explained());
    statistics.put("dispersion", goodness.dispersion());
    return statistics;
  }
}
