package io.fregmice.outcome;

import io.fregmice.data.Cohort;
import io.fregmice.design.Designer;
import io.fregmice.draw.Misfit;
import io.fregmice.linalg.Cholesky;
import io.fregmice.linalg.JointAxes;
import io.fregmice.linalg.Matrices;
import java.util.Optional;
import java.util.function.IntFunction;

/** A normal response in independent rows. */
final class RowOutcome implements Outcome {
  private final Designer designer;
  private final Cohort trial;
  private final Whitened whitened;

  RowOutcome(Designer designer, Cohort trial, double[][] coordinates, Ridge fit) {
    this.designer = designer;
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
    double[][] design = designer.rows(trial, rows);
    for (int j = 0; j < rows.length; j++) {
      whitened.update(rows[j], design[j]);
    }
  }

  @Override
  public double logDensity(int row) {
    return -Matrices.dot(whitened.residuals(row), whitened.residuals(row)) / 2;
  }

  @Override
  public Optional<IntFunction<Misfit>> misfits(String predictor) {
    IntFunction<double[][]> slopes = whitened.slopes(designer, predictor, trial);
    return Optional.of(
        row ->
            new Misfit(
                whitened.residuals(row),
                slopes.apply(row),
                Matrices.filled(whitened.residuals(row).length, 1)));
  }
}
