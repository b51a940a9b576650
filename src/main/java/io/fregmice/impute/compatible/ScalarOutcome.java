package io.fregmice.impute.compatible;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.draw.Misfit;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.EventCode;
import io.fregmice.model.fit.Parameters;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.response.ResponseModel;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A scalar response in independent rows, weighed by its response model's own {@link
 * ResponseModel#density density}.
 */
public final class ScalarOutcome implements Outcome {
  private final Designer designer;
  private final double[] coefficients;
  private final Cohort trial;
  private final ResponseModel.Density density;
  private final double[] logDensities;
  private final IntFunction<int[]> sharing;

  /**
   * Fits the turn's resample. The function gives the rows that share a row's value of the
   * predictor.
   */
  public ScalarOutcome(Regressor regressor, Turn turn, Cohort trial, IntFunction<int[]> sharing) {
    this.sharing = sharing;
    this.trial = trial;
    designer = regressor.designer();
    Sample sample = regressor.sample(turn);
    if (designer.layout().responseModel().ofLevels().isPresent()
        && designer.layout().responseModel().informative(sample) == 0) {
      turn.events()
          .notice(
              EventCode.LEVEL_ABSENT,
              "A level of "
                  + designer.layout().response().name()
                  + " was absent from a bootstrap sample, and was given the weight of half a"
                  + " subject.");
    }
    Parameters fitted = regressor.fit(sample, turn);
    coefficients = Matrices.column(fitted.functions(), 0);
    Layout layout = designer.layout();
    density =
        layout
            .responseModel()
            .density(
                Matrices.column(
                    designer.asModelled(trial.column(layout.response().name()).rows()), 0),
                designer.followUp(trial, Ordering.all(trial.size())),
                regressor.predict(fitted, turn.current(), Ordering.all(trial.size())),
                turn.resample().countsOfAll(trial.size()));
    logDensities = new double[trial.size()];
  }

  @Override
  public void update(int[] rows) {
    double[][] eta = designer.design(trial, rows).linearPredictors(coefficients);
    for (int j = 0; j < rows.length; j++) {
      logDensities[rows[j]] = density.at(rows[j], eta[j]);
    }
  }

  @Override
  public double logDensity(int row) {
    return Matrices.sum(Matrices.entries(logDensities, sharing.apply(row)));
  }

  @Override
  public Optional<IntFunction<Misfit>> misfits(String predictor) {
    return Optional.empty();
  }
}
