package io.fregmice.cli;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.output.Answer;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.PowerCurve;
import io.fregmice.app.output.StudyResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.app.report.Verdicts;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.TermResult;
import io.fregmice.message.Words;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Fitted;
import io.fregmice.study.Measures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The few lines that end a command. */
final class Summaries {

  private Summaries() {}

  static void cohort(CohortResults results, Terminal terminal) {
    terminal.print("");
    if (!results.job().title().isEmpty()) {
      terminal.print(results.job().title());
    }

    if (results.methods().isEmpty()) {
      List<String> imputed =
          results.outline().incomplete().stream()
              .map(name -> name + " (" + results.outline().missing(name).rows() + ")")
              .toList();
      terminal.print(
          results.cohort().structure().sizeInWords()
              + (imputed.isEmpty()
                  ? ", with nothing to impute"
                  : "; " + Words.count(results.m(), "imputation") + " of " + Words.list(imputed)));
    } else {
      terminal.print(
          results.layout().model().formula() + "  (" + Words.key(results.layout().family()) + ")");
      Answer.of(results).forEach(terminal::print);
      Verdicts.tooFewImputations(results).ifPresent(terminal::print);
      results.readings().forEach(terminal::print);
      tables(results.methods().get(0), results.intervals(), terminal);
      if (results.validation() != null) {
        terminal.print("");
        terminal.print(results.validation().sentence());
      }
      if (results.sensitivity() != null) {
        terminal.print("");
        terminal.print(results.sensitivity().sentence(new TermWords(results)::ofTermOrVariable));
      }
    }
    terminal.events(results.events());
  }

  private static void tables(Fitted fitted, Intervals intervals, Terminal terminal) {
    String interval = Words.rounded(100 * intervals.level()) + "% interval";
    table(
        terminal,
        List.of("term", "estimate", "p", "fmi", interval + " or band"),
        fitted.terms().stream().map(term -> row(term, intervals)));
    table(
        terminal,
        List.of("contrast", "comparison", "estimate", "p", interval),
        fitted.contrasts().stream()
            .flatMap(
                contrast ->
                    contrast.comparisons().stream()
                        .filter(series -> series.t().length == 1)
                        .map(
                            series -> {
                              ContrastResult.Line line =
                                  contrast.ofComparison(series, intervals).get(0);
                              return List.of(
                                  contrast.name(),
                                  series.title(),
                                  Words.rounded(line.estimate()),
                                  Words.pValue(line.pValue()),
                                  Words.rounded(line.low()) + " to " + Words.rounded(line.high()));
                            })));
    table(
        terminal,
        List.of("joint test", "p", "terms"),
        fitted.jointTests().stream()
            .map(
                joint ->
                    List.of(
                        joint.name(),
                        Words.pValue(joint.test().pValue()),
                        Words.list(joint.terms()))));
    table(
        terminal,
        List.of("term", "window", "mean", "p", interval),
        fitted.windows().stream()
            .map(
                mean ->
                    List.of(
                        mean.window().term(),
                        mean.window().name(),
                        Words.rounded(mean.value().estimate()),
                        Words.pValue(intervals.pValue(mean.value())),
                        interval(mean.value(), intervals))));
  }

  /** Prints a table after a blank line, if it has any rows. */
  private static void table(Terminal terminal, List<String> header, Stream<List<String>> rows) {
    List<List<String>> lines = Stream.concat(Stream.of(header), rows).toList();
    if (lines.size() > 1) {
      terminal.print("");
      terminal.table(lines);
    }
  }

  private static List<String> row(TermResult result, Intervals intervals) {
    Pooled[] values = result.values();
    DoubleSummaryStatistics estimates =
        Arrays.stream(values).mapToDouble(Pooled::estimate).summaryStatistics();
    boolean scalar = values.length == 1;
    return List.of(
        result.term().name(),
        Words.rounded(estimates.getMin())
            + (scalar ? "" : " to " + Words.rounded(estimates.getMax())),
        Words.pValue(result.test().pValue()),
        String.format(Locale.ROOT, "%.2f", result.meanFmi()),
        scalar ? interval(values[0], intervals) : band(result));
  }

  private static String interval(Pooled value, Intervals intervals) {
    double half = intervals.halfWidth(value);
    return Words.rounded(value.estimate() - half) + " to " + Words.rounded(value.estimate() + half);
  }

  /** Says where the simultaneous band leaves out zero. */
  private static String band(TermResult result) {
    int size = result.values().length;
    long clear = result.clearPoints();
    if (clear == 0 || clear == size) {
      return (clear == 0 ? "includes" : "excludes") + " 0 throughout";
    }
    return result.term().s() != null || result.stretches().size() > Answer.STRETCHES
        ? "excludes 0 at " + clear + " of " + size + " points"
        : "excludes 0 at t = "
            + result.stretches().stream().map(Answer::ends).collect(joining(", "));
  }

  private static void power(StudyResults results, Terminal terminal) {
    List<PowerCurve> curves = PowerCurve.of(results);
    table(
        terminal,
        List.of("term", "effect", "n", "power", "mcse", "complete cases"),
        curves.stream()
            .flatMap(
                curve ->
                    curve.points().stream()
                        .map(
                            point ->
                                List.of(
                                    curve.term(),
                                    Words.exact(curve.effect()),
                                    Integer.toString(point.n()),
                                    share(point.power().est()),
                                    share(point.power().mcse()),
                                    share(point.completeCases().est())))));
    terminal.print("");
    curves.forEach(curve -> terminal.print(curve.sentence()));
    terminal.print(PowerCurve.CAUTION);
    results.warnings().forEach(terminal::warn);
  }

  private static String share(double value) {
    return share(Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value));
  }

  static void study(StudyResults results, Terminal terminal) {
    if (!PowerCurve.of(results).isEmpty()) {
      power(results, terminal);
      return;
    }
    terminal.print("");
    terminal.print(
        "Simulated data: "
            + Words.count(results.performances().size(), "setting")
            + " of "
            + Words.count(results.performances().get(0).replicates(), "replicate")
            + ". Over all settings and terms, with the default bands:");
    terminal.print("");
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("method", "coverage", "lowest", "largest |stdbias|")));
    for (Estimator method : results.study().settings().get(0).methods()) {
      List<Measures> all =
          results.performances().stream()
              .flatMap(performance -> performance.measures().entrySet().stream())
              .filter(
                  entry ->
                      entry.getKey().method() == method
                          && entry.getKey().bands().equals("default")
                          && entry.getValue().replicates() > 0)
              .map(Map.Entry::getValue)
              .toList();
      rows.add(
          List.of(
              method.key(),
              share(
                  all.stream()
                      .mapToDouble(measures -> measures.overall(Measures.Stat.COVER).est())
                      .average()),
              share(
                  all.stream()
                      .mapToDouble(measures -> measures.overall(Measures.Stat.COVER).est())
                      .min()),
              share(
                  all.stream()
                      .mapToDouble(
                          measures -> Math.abs(measures.overall(Measures.Stat.STDBIAS).est()))
                      .filter(Double::isFinite)
                      .max())));
    }
    terminal.table(rows);
    DoubleSummaryStatistics incomplete =
        IntStream.range(0, results.performances().size())
            .mapToDouble(results::incompleteShare)
            .summaryStatistics();
    terminal.print("");
    terminal.print(
        String.format(
            Locale.ROOT,
            "Subjects with a gap: %.1f%% to %.1f%%, by setting.",
            100 * incomplete.getMin(),
            100 * incomplete.getMax()));
    results.warnings().forEach(terminal::warn);
  }

  private static String share(OptionalDouble value) {
    return value.isPresent() ? String.format(Locale.ROOT, "%.3f", value.getAsDouble()) : "NA";
  }
}
