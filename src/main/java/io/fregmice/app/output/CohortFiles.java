package io.fregmice.app.output;

import io.fregmice.cohort.Variable;
import io.fregmice.files.Location;
import io.fregmice.files.folder.Json;
import io.fregmice.impute.diagnostics.Convergence;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.Profile;
import io.fregmice.infer.TermResult;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.response.Link;
import io.fregmice.pipeline.Fitted;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Writes the tables and the model of a cohort's results. */
public final class CohortFiles {
  public static final String COEFFICIENTS = "coefficients.csv";

  static final List<String> EVENT_COLUMNS =
      List.of("severity", "stage", "group", "variable", "event", "count", "message");

  private CohortFiles() {}

  public static void write(CohortResults results, Location folder) {
    Csv.write(
        folder.child("events.csv"), EVENT_COLUMNS, csv -> events(results.events(), List.of(), csv));
    if (!results.convergence().isEmpty()) {
      convergence(results, folder.child("convergence.csv"));
    }
    if (!results.checks().isEmpty()) {
      Csv.write(
          folder.child("checks.csv"),
          List.of("group", "variable", "hidden", "cover", "error.ratio", "outside"),
          csv ->
              results
                  .checks()
                  .forEach(
                      check ->
                          csv.row(
                              check.group(),
                              check.variable(),
                              check.hidden(),
                              check.cover(),
                              check.errorRatio(),
                              check.outside())));
    }
    TableOne.write(results, folder.child("table-one.csv"));
    if (results.methods().isEmpty()) {
      return;
    }
    coefficients(results, folder.child(COEFFICIENTS));
    AnswerFiles.write(results, folder);
    if (results.sensitivity() != null) {
      SensitivityFiles.write(results.sensitivity(), results.intervals(), folder);
    }
    if (!results.profiles().isEmpty()) {
      predictions(results, folder.child("predictions.csv"));
    }
    Json.write(folder.child("model.json"), ModelFile.of(results));
  }

  static void events(Events events, List<String> leading, Csv csv) {
    events
        .counts()
        .forEach(
            (event, count) ->
                csv.row(
                    leading,
                    Words.key(event.severity()),
                    event.stage(),
                    event.group(),
                    event.variable(),
                    event.code().key(),
                    count,
                    event.message()));
  }

  private static void coefficients(CohortResults results, Location file) {
    Intervals intervals = results.intervals();
    Csv.write(
        file,
        List.of(
            "method",
            "term",
            "s",
            "t",
            "estimate",
            "std.error",
            "df",
            "conf.low",
            "conf.high",
            "band.low",
            "band.high",
            "ubar",
            "b",
            "fmi",
            "mc.error"),
        csv -> {
          for (Fitted fitted : results.methods()) {
            for (TermResult result : fitted.terms()) {
              for (int g = 0; g < result.values().length; g++) {
                Pooled value = result.values()[g];
                double estimate = value.estimate();
                double half = intervals.halfWidth(value);
                double band = result.band().halfWidths()[g];
                csv.row(
                    fitted.method().key(),
                    result.term().name(),
                    result.term().sAt(g),
                    result.term().tAt(g),
                    estimate,
                    value.standardError(),
                    intervals.df(value),
                    estimate - half,
                    estimate + half,
                    estimate - band,
                    estimate + band,
                    value.within(),
                    value.between(),
                    value.fmi(),
                    value.monteCarloError());
              }
            }
          }
        });
  }

  /**
   * Intervals are made on the link scale and transformed; the standard error is the delta method's.
   */
  private static void predictions(CohortResults results, Location file) {
    Set<String> names = results.profiles().get(0).values().keySet();
    Link link = results.layout().link();
    Variable response = results.layout().response();
    double[] times = results.layout().times();
    List<String> header =
        Stream.of(
                Stream.of("method"),
                names.stream(),
                Stream.of("t", "estimate", "std.error", "df", "conf.low", "conf.high"))
            .flatMap(part -> part)
            .toList();
    Csv.write(
        file,
        header,
        csv -> {
          for (Fitted fitted : results.methods()) {
            for (Profile profile : results.profiles()) {
              List<String> labels =
                  profile.values().entrySet().stream()
                      .map(
                          entry ->
                              results.cohort().variable(entry.getKey()).label(entry.getValue()))
                      .toList();
              Pooled[] values = profile.on(fitted.pool());
              for (int g = 0; g < values.length; g++) {
                double eta = values[g].estimate();
                double half = results.intervals().halfWidth(values[g]);
                csv.row(
                    fitted.method().key(),
                    labels,
                    times.length > 0
                        ? times[g]
                        : response.isCurve() ? response.grid().at(g) : Double.NaN,
                    link.mean(eta),
                    link.weight(link.mean(eta)) * values[g].standardError(),
                    results.intervals().df(values[g]),
                    Math.min(link.mean(eta - half), link.mean(eta + half)),
                    Math.max(link.mean(eta - half), link.mean(eta + half)));
              }
            }
          }
        });
  }

  private static void convergence(CohortResults results, Location file) {
    Csv.write(
        file,
        List.of("group", "variable", "t", "rhat", "autocorrelation"),
        csv -> {
          for (Convergence point : results.convergence()) {
            Variable variable = results.cohort().variable(point.variable());
            csv.row(
                point.group(),
                point.variable(),
                variable.isCurve() ? variable.grid().at(point.point()) : Double.NaN,
                point.rhat(),
                point.autocorrelation());
          }
        });
  }
}
