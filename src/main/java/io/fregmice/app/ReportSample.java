package io.fregmice.app;

import io.fregmice.app.output.CohortResults;
import io.fregmice.cohort.Cohort;
import io.fregmice.impute.Imputation;
import io.fregmice.impute.diagnostics.Trace;
import io.fregmice.math.linear.Matrices;
import io.fregmice.pipeline.StreamListener;
import io.fregmice.pipeline.StreamResult;
import io.fregmice.predict.TrainingSample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Keeps the streams' traces, and a few of their imputed values, for the report and for predictions.
 */
final class ReportSample implements StreamListener {
  private final List<List<Trace>> traces = new ArrayList<>();
  private final List<Map<String, double[][]>> rows = new ArrayList<>();
  private final TrainingSample training;

  /** Takes the rows that the imputations are of. */
  ReportSample(Cohort cohort) {
    training = new TrainingSample(cohort);
  }

  TrainingSample training() {
    return training;
  }

  @Override
  public void finished(int stream, StreamResult result) {
    if (!result.imputation().traces().isEmpty()) {
      traces.add(take(result.imputation()).traces());
    }
  }

  /** Samples an imputation, and hands it on. */
  Imputation take(Imputation imputation) {
    training.take(imputation);
    if (rows.size() < CohortResults.SAMPLED_IMPUTATIONS) {
      Map<String, double[][]> sample = new TreeMap<>(imputation.rows());
      sample.replaceAll(
          (name, all) -> Matrices.rows(all, CohortResults.sampled(all.length, all[0].length > 1)));
      rows.add(sample);
    }
    return imputation;
  }

  List<List<Trace>> traces() {
    return traces;
  }

  List<Map<String, double[][]>> rows() {
    return rows;
  }
}
