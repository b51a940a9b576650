package io.fregmice.cli;

import io.fregmice.data.Words;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pool.Intervals;
import io.fregmice.pool.Pooled;
import io.fregmice.pool.TermResult;
import io.fregmice.results.CohortResults;
import io.fregmice.results.StudyResults;
import io.fregmice.simulate.Measures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The few lines that end a command. */
final class Summaries {
  private static final int STRETCHES = 3;

  private Summaries() {}

  static void cohort(CohortResults results, Terminal terminal) {
    terminal.print("");
    if (!results.job().title().isEmpty()) {
      terminal.print(results.job().title());
    }
    String subjects = Words.count(results.cohort().size(), "subject");
    if (results.methods().isEmpty()) {
      List<String> imputed =
          results.cohort().columns().stream()
              .filter(column -> column.incomplete().length > 0)
              .map(column -> column.name() + " (" + column.incomplete().length + ")")
              .toList();
      terminal.print(
          subjects
              + (imputed.isEmpty()
                  ? ", with nothing to impute"
                  : "; " + Words.count(results.m(), "imputation") + " of " + Words.list(imputed)));
    } else {
      terminal.print(
          results.layout().model().formula() + "  (" + Words.key(results.layout().family()) + ")");
      terminal.print(
          subjects
              + (results.completeCases() == results.cohort().size()
                  ? ", none with a gap in these variables"
                  : ", where complete cases would keep "
                      + results.completeCases()
                      + "; "
                      + Words.count(results.m(), "imputation")));
      results.readings().forEach(terminal::print);
      terminal.print("");
      String level = Words.rounded(100 * results.intervals().level()) + "%";
      terminal.table(
          Stream.concat(
                  Stream.of(List.of("term", "estimate", "p", "fmi", level + " interval or band")),
                  results.methods().get(0).terms().stream()
                      .map(term -> row(term, results.intervals())))
              .toList());
    }
    terminal.events(results.events());
  }

  private static List<String> row(TermResult result, Intervals intervals) {
    Pooled[] values = result.values();
    double p = result.band().pValue();
    DoubleSummaryStatistics estimates =
        Arrays.stream(values).mapToDouble(Pooled::estimate).summaryStatistics();
    double half = intervals.halfWidth(values[0]);
    boolean scalar = values.length == 1;
    return List.of(
        result.term().name(),
        Words.rounded(estimates.getMin())
            + (scalar ? "" : " to " + Words.rounded(estimates.getMax())),
        p < 0.001 ? "<0.001" : String.format(Locale.ROOT, "%.3f", p),
        String.format(
            Locale.ROOT,
            "%.2f",
            Arrays.stream(values).mapToDouble(Pooled::fmi).average().orElse(0)),
        scalar
            ? Words.rounded(values[0].estimate() - half)
                + " to "
                + Words.rounded(values[0].estimate() + half)
            : band(result));
  }

  /** Says where the simultaneous band leaves out zero. */
  private static String band(TermResult result) {
    int size = result.values().length;
    BitSet clear = new BitSet();
    IntStream.range(0, size)
        .filter(g -> Math.abs(result.values()[g].estimate()) > result.band().halfWidths()[g])
        .forEach(clear::set);
    if (clear.isEmpty() || clear.cardinality() == size) {
      return (clear.isEmpty() ? "includes" : "excludes") + " 0 throughout";
    }
    List<String> stretches = new ArrayList<>();
    for (int from = clear.nextSetBit(0);
        from >= 0;
        from = clear.nextSetBit(clear.nextClearBit(from))) {
      int to = clear.nextClearBit(from) - 1;
      stretches.add(
          Words.rounded(result.term().tAt(from))
              + (to == from ? "" : " to " + Words.rounded(result.term().tAt(to))));
    }
    return result.term().s() != null || stretches.size() > STRETCHES
        ? "excludes 0 at " + clear.cardinality() + " of " + size + " points"
        : "excludes 0 at t = " + String.join(", ", stretches);
  }

  static void study(StudyResults results, Terminal terminal) {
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
