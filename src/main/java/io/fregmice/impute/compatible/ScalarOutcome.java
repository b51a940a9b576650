package io.fregmice.impute.compatible;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.draw.Misfit;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.model.fit.Parameters;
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
    Parameters fitted = regressor.fit(turn);
    coefficients = Matrices.column(fitted.functions(), 0);
    Layout layout = designer.layout();
    density =
        layout
            .responseModel()
            .density(
                Matrices.column(
                        designer.asModelled(trial.column(layout.response().name()).rows()), 0),
                    designer.status(),
                Matrices.column(
                        regressor.predict(fitted, turn.current(), Ordering.all(trial.size())), 0),
                    turn.resample().countsOfAll(trial.size()));
    logDensities = new double[trial.size()];
  }

  @Override
  public void update(int[] rows) {
    double[] eta = Matrices.times(designer.design(trial, rows).matrix(), coefficients);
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
