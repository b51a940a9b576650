package io.fregmice.app.output;

import io.fregmice.cohort.Variable;
import io.fregmice.files.Location;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.Significance;
import io.fregmice.infer.TermResult;
import io.fregmice.infer.Window;
import io.fregmice.message.Words;
import io.fregmice.model.GoodnessOfFit;
import io.fregmice.pipeline.Fitted;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the small tables that a paper quotes: tests, windows and the goodness of fit. */
public final class AnswerFiles {
  private AnswerFiles() {}

  static void write(CohortResults results, Location folder) {
    List<Fitted> methods = results.methods();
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
                    "method,term,estimate,conf.low,conf.high,p.value",
                    methods,
                    fitted ->
                        fitted.terms().stream()
                            .filter(term -> term.values().length == 1)
                            .map(term -> ratio(term, results.intervals()))));
    Variable response = results.layout().response();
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

  private static List<Object> ratio(TermResult result, Intervals intervals) {
    double estimate = result.values()[0].estimate();
    double half = intervals.halfWidth(result.values()[0]);
    return List.of(
        result.term().name(),
        Math.exp(estimate),
        Math.exp(estimate - half),
        Math.exp(estimate + half),
        result.test().pValue());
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
