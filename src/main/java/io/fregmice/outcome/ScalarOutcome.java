package io.fregmice.outcome;
import io.fregmice.data.Column;
import io.fregmice.linalg.Matrices;
import io.fregmice.draw.Misfit;
import java.util.function.IntFunction;
import java.util.Optional;
import io.fregmice.regress.Fit;
import io.fregmice.draw.Regressor;
import java.util.function.DoubleBinaryOperator;
import io.fregmice.data.Cohort;
import io.fregmice.design.Designer;
/** A scalar response in independent rows, whose log density is a function of η and its value. */
final class ScalarOutcome implements Outcome {
  private final Designer designer;
  private final double[] coefficients;
  private final Cohort trial;
  private final DoubleBinaryOperator density;
  private final double[] logDensities;

  ScalarOutcome(Regressor regressor, Fit fit, Cohort trial, DoubleBinaryOperator density) {
    designer = regressor.designer();
    coefficients = Matrices.column(fit.functions(), 0);
    this.trial = trial;
    this.density = density;
    logDensities = new double[trial.size()];
  }

  @Override
  public void update(int[] rows) {
    double[] eta = Matrices.times(designer.rows(trial, rows), coefficients);
    Column response = trial.column(designer.layout().response().name());
    for (int j = 0; j < rows.length; j++) {
      logDensities[rows[j]] =
          density.applyAsDouble(
              designer.layout().responseLevel() + eta[j], response.scalar(rows[j]));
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
