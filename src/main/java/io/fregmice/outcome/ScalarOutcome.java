package io.fregmice.outcome;

import io.fregmice.data.Cohort;
import io.fregmice.design.Designer;
import io.fregmice.draw.Misfit;
import io.fregmice.draw.Regressor;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Fit;
import java.util.Optional;
import java.util.function.IntFunction;

/** A scalar response in independent rows, whose log density is a function of η. */
final class ScalarOutcome implements Outcome {
  /** The log density of a row's response. */
  interface Density {
    double at(int row, double eta);
  }

  private final Designer designer;
  private final double[] coefficients;
  private final Cohort trial;
  private final Density density;
  private final double[] logDensities;

  ScalarOutcome(Regressor regressor, Fit fit, Cohort trial, Density density) {
    designer = regressor.designer();
    coefficients = Matrices.column(fit.functions(), 0);
    this.trial = trial;
    this.density = density;
    logDensities = new double[trial.size()];
  }

  @Override
  public void update(int[] rows) {
    double[] eta = Matrices.times(designer.rows(trial, rows), coefficients);

    for (int j = 0; j < rows.length; j++) {
      logDensities[rows[j]] = density.at(rows[j], designer.layout().responseLevel() + eta[j]);
    }
  }

  @Override
  public double logDensity(int row) {
    return logDensities[row];
  }

  @Override
  public Optional<IntFunction<Misfit>> misfits(String predictor) {
    return Optional.empty();
  }
}
