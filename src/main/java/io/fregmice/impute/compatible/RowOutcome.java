package io.fregmice.impute.compatible;

import io.fregmice.impute.draw.Misfit;
import io.fregmice.impute.latent.effects.LevelEffects;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.JointAxes;
import io.fregmice.math.linear.Matrices;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A normal response in independent rows: −2 log f = r'Σ⁻¹r, with r the residuals of its
 * coordinates.
 */
final class RowOutcome implements Outcome {
  private final TrialDesign trial;
  private final Whitened whitened;

  RowOutcome(TrialDesign trial, double[][] coordinates, Ridge fit) {
    this.trial = trial;
    // With U'U the inverse of the covariance, U r is standard.
    whitened =
        new Whitened(
            Cholesky.of(
                    Cholesky.of(JointAxes.floored(fit.covariance(), NormalOutcome.FLOOR)).inverse())
                .upper(),
            fit.coefficients(),
            coordinates);
  }

  @Override
  public void update(int[] rows) {
    double[][] design = trial.rows(rows);
    double[] sds = trial.sds(rows);
    for (int j = 0; j < rows.length; j++) {
      whitened.update(rows[j], design[j], sds[j]);
    }
    LevelEffects.Drawn effects = trial.effects();
    if (effects != null && rows.length > 0) {
      whitened.subtract(
          rows,
          effects.addInPlace(
              new double[rows.length][whitened.residuals(rows[0]).length], 1, trial.data(), rows));
    }
  }

  @Override
  public double logDensity(int row) {
    return -Matrices.dot(whitened.residuals(row), whitened.residuals(row)) / 2
        - whitened.logScale(row);
  }

  @Override
  public Optional<IntFunction<Misfit>> misfits(String predictor) {
    if (!trial.isNormalIn(predictor)) {
      return Optional.empty();
    }
    IntFunction<double[][]> slopes = whitened.slopes(trial, predictor);
    return Optional.of(
        row ->
            new Misfit(
                whitened.residuals(row),
                slopes.apply(row),
                Matrices.filled(whitened.residuals(row).length, 1)));
  }
}
