package io.fregmice.cli;

import io.fregmice.app.StoredFit;
import io.fregmice.app.input.NewRows;
import io.fregmice.app.input.Sources;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.PredictionFiles;
import io.fregmice.app.output.StoredRun;
import io.fregmice.files.Location;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.predict.Predictions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "predict", description = "Predict the response of new subjects, who may have gaps.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class PredictCommand extends FileCommand {
  @Parameters(paramLabel = "IMPUTED_DIR", description = "The results of run or impute.")
  String source;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "FILE",
      description = "The new subjects: CSV, TSV, xlsx or Parquet.")
  String data;

  @Option(
      names = "--formula",
      paramLabel = "FORMULA",
      description = "The analysis model. Default: that of the stored job.")
  @Nullable String formula;

  @Mixin Overrides overrides = new Overrides();

  @Override
  String write(Location file) {
    Map<Boolean, List<String>> ofData =
        overrides.assignments.stream()
            .collect(
                Collectors.partitioningBy(
                    assignment -> assignment.strip().matches("(?s)(data|variables)\\b.*")));
    CohortResults fit =
        StoredFit.of(
            new StoredRun(Location.of(source)), formula, ofData.getOrDefault(false, List.of()));
    Predictions predictions = fit.predictions();
    Events events = new Events();
    NewRows rows =
        NewRows.read(
            NewRows.job(
                fit.job(), predictions.training(), data, ofData.getOrDefault(true, List.of())),
            predictions.training(),
            new Sources(Overrides::locate, (table, place) -> Optional.empty()),
            events);
    PredictionFiles.ofNewRows(predictions, rows.cohort(), rows.ids(), file);
    fit.events().warnings().forEach(warning -> main.terminal.warn("In the stored run: " + warning));
    main.terminal.events(events);
    long gaps = predictions.withGaps(rows.cohort());
    String level =
        fit.layout().responseModel().ofLevels().isPresent()
            ? ""
            : predictions.training().outcome(0);
    return (level.isEmpty() ? "predictions of " : "the probability that ")
        + fit.layout().response().name()
        + (level.isEmpty() ? "" : " is " + level)
        + " for "
        + Words.count(rows.ids().size(), "row")
        + (gaps == 0 ? "" : String.format(Locale.ROOT, ", %,d of them with gaps,", gaps));
  }
}
