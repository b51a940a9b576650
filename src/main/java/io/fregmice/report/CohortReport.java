package io.fregmice.report;

import io.fregmice.data.Column;
import io.fregmice.data.Event;
import io.fregmice.data.Grid;
import io.fregmice.data.Variable;
import io.fregmice.data.Words;
import io.fregmice.io.Location;
import io.fregmice.job.Tree;
import io.fregmice.job.VariableChoice;
import io.fregmice.linalg.Matrices;
import io.fregmice.pool.Intervals;
import io.fregmice.pool.Pooled;
import io.fregmice.pool.TermResult;
import io.fregmice.regress.Layout;
import io.fregmice.results.Changes;
import io.fregmice.results.CohortResults;
import io.fregmice.store.Manifest;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The data of a cohort's page. It holds no subject's id. */
public final class CohortReport {
  /** The most points drawn along a function, and along each axis of a surface. */
  private static final int FUNCTION_POINTS = 300;

  private static final int SURFACE_POINTS = 40;

  private CohortReport() {}

  /**
   * Writes the page.
   *
   * @param job the job with its defaults filled in
   */
  public static void write(
      CohortResults results, @Nullable Changes changes, Map<String, Object> job, Location folder) {
    Layout layout = results.layout();
    String title =
        results.job().title().isEmpty()
            ? layout.model().formula().toString()
            : results.job().title();
    Map<String, Object> variables = new LinkedHashMap<>();
    results
        .cohort()
        .columns()
        .forEach(
            column ->
                variables.put(
                    column.name(),
                    variable(column, results.job().variable(column.name()).labels())));
    Page.write(
        folder,
        title,
        Tree.of(
            "title",
            title,
            "version",
            Manifest.VERSION,
            "formula",
            layout.model().formula().toString(),
            "family",
            Words.key(layout.family()),
            "response",
            layout.response().name(),
            "subjects",
            results.cohort().size(),
            "complete",
            results.completeCases(),
            "m",
            results.m(),
            "level",
            results.intervals().level(),
            "readings",
            results.readings(),
            "individuals",
            results.job().individuals(),
            "traced",
            !results.traces().isEmpty(),
            "variables",
            variables.values(),
            "events",
            results.events().counts().entrySet().stream()
                .map(
                    entry ->
                        Tree.of(
                            "warning",
                            entry.getKey().isWarning(),
                            "count",
                            entry.getValue(),
                            "text",
                            entry.getKey().code().equals(Event.UNKNOWN_IDS)
                                ? "A long file has ids that the subjects file lacks, whose rows"
                                    + " were left out; events.csv lists them."
                                : entry.getKey().sentence()))
                .toList(),
            "methods",
            results.methods().stream()
                .map(
                    fitted ->
                        Tree.of(
                            "name",
                            fitted.method(),
                            "subjects",
                            fitted.subjects(),
                            "terms",
                            fitted.terms().stream()
                                .map(term -> term(term, results.intervals()))
                                .toList()))
                .toList(),
            "explorer",
            results.methods().isEmpty() ? null : ExplorerData.of(results),
            "diagnostics",
            new DiagnosticsData(results).all(),
            "changes",
            changes == null ? null : changes(changes),
            "job",
            Page.yaml(job),
            "paragraph",
            MethodsParagraph.of(results)),
        List.of("coefficients.js", "explorer.js", "diagnostics.js", "cohort.js"));
  }

  private static Map<String, Object> variable(Column column, VariableChoice.Labels labels) {
    Variable variable = column.variable();
    int wholly = column.rows().length - column.observed().length;
    return Tree.of(
        "name",
        variable.name(),
        "type",
        Words.key(variable.type()),
        "curve",
        variable.isCurve(),
        "levels",
        variable.levels(),
        "label",
        labels.label().isEmpty() ? variable.name() : labels.label(),
        "unit",
        labels.unit(),
        "tLabel",
        labels.tLabel().isEmpty() ? "t" : labels.tLabel(),
        "tUnit",
        labels.tUnit(),
        "wholly",
        wholly,
        "partly",
        column.incomplete().length - wholly);
  }

  private static Map<String, Object> term(TermResult result, Intervals intervals) {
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
    return Tree.of(
        "name",
        result.term().name(),
        "sOf",
        s == null ? null : s.name(),
        "tOf",
        t == null ? null : t.name(),
        "s",
        s == null ? null : Matrices.entries(s.grid().points(), across),
        "t",
        t == null ? null : Matrices.entries(t.grid().points(), along),
        "estimate",
        Page.drawn(points, g -> values[g].estimate()),
        "se",
        t == null ? values[0].standardError() : null,
        "half",
        s != null ? null : Page.drawn(points, g -> intervals.halfWidth(values[g])),
        "band",
        Page.drawn(points, g -> result.band().halfWidths()[g]),
        "fmi",
        s != null
            ? new double[] {Arrays.stream(values).mapToDouble(Pooled::fmi).average().orElse(0)}
            : Page.drawn(points, g -> values[g].fmi()),
        "statistic",
        result.band().statistic(),
        "p",
        result.band().pValue());
  }

  private static Map<String, Object> changes(Changes changes) {
    Map<String, List<Changes.Change>> byTerm =
        changes.coefficients().stream()
            .collect(
                Collectors.groupingBy(
                    Changes.Change::name, LinkedHashMap::new, Collectors.toList()));
    return Tree.of(
        "added",
        changes.added().size(),
        "removed",
        changes.removed().size(),
        "previous",
        changes.previousSubjects(),
        "missing",
        changes.missing().stream()
            .map(
                row ->
                    Tree.of(
                        "name", row.name(), "previous", row.previous(), "current", row.current()))
            .toList(),
        "terms",
        byTerm.entrySet().stream()
            .map(
                term -> {
                  List<Changes.Change> rows =
                      term.getValue().stream()
                          .filter(row -> Double.isFinite(row.change()))
                          .toList();
                  boolean function = rows.size() > 1 && Double.isNaN(rows.get(0).s());
                  int[] points = Grid.thinned(rows.size(), FUNCTION_POINTS);
                  return Tree.of(
                      "name",
                      term.getKey(),
                      "largest",
                      rows.stream()
                          .map(Changes.Change::change)
                          .max(Comparator.comparingDouble(Math::abs))
                          .orElse(Double.NaN),
                      "t",
                      function
                          ? Arrays.stream(points).mapToDouble(g -> rows.get(g).t()).toArray()
                          : null,
                      "change",
                      function ? Page.drawn(points, g -> rows.get(g).change()) : null);
                })
            .toList());
  }
}
