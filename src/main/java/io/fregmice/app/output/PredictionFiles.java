package io.fregmice.app.output;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.files.Location;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.message.Words;
import io.fregmice.pipeline.Estimator;
import io.fregmice.predict.Forecaster;
import io.fregmice.predict.Predictions;
import io.fregmice.predict.Training;
import io.fregmice.predict.Validation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Writes predictions: of the cohort's own rows, of its folds, and of new rows. */
public final class PredictionFiles {
  /** The most lines of fitted.csv. */
  private static final int MOST_FITTED = 500_000;

  private PredictionFiles() {}

  /**
   * Returns the rows of the results' sample that fitted.csv has, and says so if any are left out.
   */
  public static int[] fittedRows(CohortResults results) {
    Training training = results.training();
    if (training == null) {
      return new int[0];
    }
    Structure structure = results.sample().structure();
    int[] analysed = Tabulate.where(structure.size(), structure::isAnalysed);
    int[] rows =
        Ordering.pick(
            analysed,
            Grid.thinned(
                analysed.length,
                MOST_FITTED / Math.max(1, training.means(training.coefficients()).points())));
    if (rows.length < analysed.length || structure.size() < results.cohort().size()) {
      Estimator.FREGMICE
          .log(results.events())
          .notice(
              EventCode.FITTED_SAMPLED,
              "fitted.csv has a sample of "
                  + Words.count(rows.length, "row")
                  + ". For all of them, give the data to predict.");
    }
    return rows;
  }

  /** Takes those rows, and the ids of the results' sample. */
  public static void write(CohortResults results, int[] rows, List<String> ids, Location folder) {
    Training training = results.training();
    if (training == null) {
      return;
    }
    List<double[]> means =
        Predictions.each(
            new Forecaster(training), rows, (own, row) -> own.mean(results.sample(), row));
    boolean survival = results.layout().responseModel().hasBaseline();
    Csv.write(
        folder.child("fitted.csv"),
        List.of("id", "t", "observed", "fitted", "residual", "outcome"),
        csv -> {
          for (int i = 0; i < rows.length; i++) {
            double[] fitted = means.get(i);
            double[] observed =
                survival
                    ? Matrices.filled(fitted.length, Double.NaN)
                    : training.observed(results.sample(), rows[i]);
            for (int g = 0; g < fitted.length; g++) {
              csv.row(
                  ids.get(rows[i]),
                  training.t(g),
                  observed[g],
                  fitted[g],
                  observed[g] - fitted[g],
                  training.outcome(g));
            }
          }
        });
    Validation validation = results.validation();
    if (validation != null) {
      validation(validation, training, ids, folder);
    }
  }

  private static void validation(
      Validation validation, Training training, List<String> ids, Location folder) {
    Csv.write(
        folder.child("validation.csv"),
        List.of("method", "stat", "estimate", "std.error"),
        csv ->
            validation
                .measures()
                .forEach(
                    measure ->
                        csv.row(
                            Estimator.FREGMICE.key(),
                            measure.name(),
                            measure.estimate(),
                            measure.standardError())));
    Column response = training.sample().whole().column(training.layout().response().name());
    boolean survival = training.layout().responseModel().hasBaseline();
    Csv.write(
        folder.child("held-out.csv"),
        List.of("id", "fold", "t", "observed", "predicted", "outcome"),
        csv -> {
          for (int i = 0; i < validation.rows().length; i++) {
            int row = validation.rows()[i];
            for (int g = 0; g < validation.predicted()[i].length; g++) {
              csv.row(
                  ids.get(row),
                  validation.folds().foldOf()[row] + 1,
                  survival ? response.scalar(row) : training.t(g),
                  validation.observed()[i][g],
                  validation.predicted()[i][g],
                  training.outcome(g));
            }
          }
        });
  }

  /** Writes the predictions of new rows. A response with levels adds a column that names each. */
  public static void ofNewRows(
      Predictions predictions, Cohort data, List<String> ids, Location file) {
    Training training = predictions.training();
    boolean levels = training.layout().response().isFactor();
    List<Parquet.Field> fields =
        new ArrayList<>(List.of(new Parquet.Field("id", Parquet.Kind.TEXT)));
    Stream.of("t", "estimate", "std.error", "conf.low", "conf.high", "pred.low", "pred.high")
        .forEach(name -> fields.add(new Parquet.Field(name, Parquet.Kind.NUMBER)));
    if (levels) {
      fields.add(new Parquet.Field("outcome", Parquet.Kind.TEXT));
    }
    Export.write(
        file,
        fields,
        "",
        sink ->
            predictions.forEach(
                data,
                (forecast, row) -> {
                  for (int g = 0; g < forecast.estimates().length; g++) {
                    sink.accept(
                        List.of(
                                ids.get(row),
                                training.t(g),
                                forecast.estimates()[g],
                                forecast.errors()[g],
                                forecast.low()[g],
                                forecast.high()[g],
                                forecast.least()[g],
                                forecast.most()[g],
                                training.outcome(g))
                            .subList(0, fields.size()));
                  }
                }));
  }
}
