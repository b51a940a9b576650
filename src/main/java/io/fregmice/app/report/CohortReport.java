package io.fregmice.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.FilledJob;
import io.fregmice.app.job.VariableChoice;
import io.fregmice.app.output.Answer;
import io.fregmice.app.output.Changes;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TableOne;
import io.fregmice.app.output.TermWords;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Variable;
import io.fregmice.files.Location;
import io.fregmice.files.folder.Manifest;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Event;
import io.fregmice.message.Words;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.TermBlock;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The data of a cohort's page. It holds no subject's id. */
public record CohortReport(
    String title,
    String version,
    String formula,
    String family,
    String link,
    String response,
    int subjects,
    @Nullable Integer clusters,
    int complete,
    int m,
    double level,
    List<String> answer,
    List<String> verdicts,
    List<String> readings,
    boolean individuals,
    boolean traced,
    boolean weighted,
    List<VariableData> variables,
    List<TermLabel> termLabels,
    List<EventData> events,
    List<MethodData> methods,
    String ratio,
    List<String> constants,
    List<ContrastData> contrasts,
    List<TableOne.Row> tableOne,
    @Nullable ExplorerData explorer,
    List<SurvivalData> survival,
    Map<String, double[]> rugs,
    @Nullable ResidualData residuals,
    @Nullable VarianceData variances,
    @Nullable ValidationData validation,
    DiagnosticsData diagnostics,
    @Nullable SensitivityData sensitivity,
    @Nullable ChangesData changes,
    String job,
    String paragraph) {
  record VariableData(
      String name,
      String type,
      boolean curve,
      List<String> levels,
      String label,
      String unit,
      String tLabel,
      String tUnit,
      int wholly,
      int partly,
      double values) {
    static VariableData of(
        Variable variable, Missing missing, double share, VariableChoice.Labels labels) {
      int wholly = missing.wholly().cardinality();
      return new VariableData(
          variable.name(),
          Words.key(variable.type()),
          variable.isCurve(),
          variable.levels(),
          labels.label().isEmpty() ? variable.name() : labels.label(),
          labels.unit(),
          labels.tLabel().isEmpty() ? "t" : labels.tLabel(),
          labels.tUnit(),
          wholly,
          missing.rows() - wholly,
          share);
    }
  }

  record TermLabel(String name, String label) {
    static List<TermLabel> of(CohortResults results) {
      TermWords words = new TermWords(results);
      return results.methods().stream()
          .limit(1)
          .flatMap(
              fitted ->
                  Stream.concat(
                      fitted.terms().stream()
                          .map(term -> new TermLabel(term.term().name(), words.name(term))),
                      fitted.jointTests().stream()
                          .map(test -> new TermLabel(test.name(), words.name(test)))))
          .filter(term -> !term.label.equals(term.name))
          .toList();
    }
  }

  record EventData(boolean warning, long count, String text) {
    static EventData of(Map.Entry<Event, Long> counted) {
      Event event = counted.getKey();
      return new EventData(
          event.isWarning(),
          counted.getValue(),
          switch (event.code()) {
            case UNKNOWN_IDS ->
                "A long file has ids that the subjects file lacks, whose rows were left out;"
                    + " events.csv lists them.";
            case NEARLY_CONSTANT ->
                event.variable()
                    + " is constant within all but a few subjects, and was taken to belong to the"
                    + " visit; events.csv lists them.";
            default -> event.sentence();
          });
    }
  }

  /** Returns some observed values of each variable that has a smooth. */
  private static Map<String, double[]> rugs(CohortResults results) {
    Map<String, double[]> rugs = new TreeMap<>();
    results.layout().coefficients().stream()
        .filter(term -> term.smooth() && results.job().individuals())
        .forEach(
            term -> {
              String name = requireNonNull(term.predictor()).name();
              double[] values = results.cohort().column(name).values().sorted().toArray();
              rugs.put(name, Page.drawn(Grid.thinned(values.length, 300), i -> values[i]));
            });
    return rugs;
  }

  /** Takes how the imputations were made, in words, if that was by another run; else empty text. */
  public static void write(
      CohortResults results,
      @Nullable Changes changes,
      FilledJob job,
      String imputation,
      Location folder) {
    Layout layout = results.layout();
    String formula = layout.model().formula().toString();
    String title = results.job().title().isEmpty() ? formula : results.job().title();
    List<String> answer = Answer.of(results);
    List<EventData> events =
        results.events().counts().entrySet().stream().map(EventData::of).toList();
    List<String> warnings =
        events.stream().filter(EventData::warning).map(event -> "Warning: " + event.text).toList();
    String paragraph = MethodsParagraph.of(results, imputation);
    Map<String, Double> shares = results.outline().missingShares();
    writeLines(
        folder.child("answer.txt"),
        Stream.concat(answer.stream(), results.readings().stream()).toList(),
        warnings);
    writeLines(folder.child("methods.txt"), List.of(paragraph), warnings);
    Page.write(
        folder,
        title,
        new CohortReport(
            title,
            Manifest.VERSION,
            formula,
            Words.key(layout.family()),
            Words.key(layout.responseModel().link()),
            layout.response().name(),
            results.cohort().size(),
            results.cohort().structure().clustered()
                ? results.cohort().structure().subjects()
                : null,
            results.completeCases(),
            results.m(),
            results.intervals().level(),
            answer,
            Verdicts.of(results),
            results.readings(),
            results.job().individuals(),
            !results.traces().isEmpty(),
            results.cohort().structure().survey().isPresent(),
            results.cohort().columns().stream()
                .map(
                    column ->
                        VariableData.of(
                            column.variable(),
                            results.outline().missing(column.name()),
                            shares.getOrDefault(column.name(), 0.0),
                            results.job().variable(column.name()).labels()))
                .toList(),
            TermLabel.of(results),
            events,
            results.methods().stream()
                .map(fitted -> MethodData.of(fitted, results.intervals()))
                .toList(),
            layout.responseModel().ratio().orElse(""),
            layout.blocks().stream().filter(TermBlock::isConstant).map(TermBlock::name).toList(),
            ContrastData.of(results),
            TableOne.of(results),
            results.methods().isEmpty() || !layout.responseModel().hasResiduals()
                ? null
                : ExplorerData.of(results),
            SurvivalData.of(results),
            rugs(results),
            ResidualData.of(results),
            VarianceData.of(results),
            ValidationData.of(results),
            DiagnosticsData.of(results),
            SensitivityData.of(results),
            changes == null ? null : ChangesData.of(changes),
            Page.yaml(job),
            paragraph),
        List.of(
            "coefficients.js",
            "contrasts.js",
            "table-one.js",
            "explorer.js",
            "fit.js",
            "validation.js",
            "diagnostics.js",
            "checks.js",
            "sensitivity.js",
            "cohort.js"));
  }

  /**
   * Writes a part of the page as plain text too, if it has any lines, and the warnings after it.
   */
  private static void writeLines(Location file, List<String> lines, List<String> warnings) {
    if (!lines.isEmpty()) {
      String text =
          Stream.concat(lines.stream(), warnings.stream())
              .map(line -> Words.printable(line) + "\n")
              .collect(joining());
      file.write(stream -> stream.write(text.getBytes(UTF_8)));
    }
  }
}
