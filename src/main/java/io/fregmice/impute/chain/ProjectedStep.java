package io.fregmice.impute.chain;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.covariance.Residuals;
import io.fregmice.impute.plan.Target;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.fit.Parameters;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.term.Projection;
import java.util.List;

/**
 * A shortcut for a wholly missing Gaussian curve before the last iteration. The other models see
 * the curve only through linear projections, so those are drawn directly, from the distribution
 * that the plain step would give them.
 *
 * @param matrix the projections' matrices, side by side
 */
record ProjectedStep(
    DrawStep plain, Regressor regressor, List<Projection> projections, double[][] matrix)
    implements Step {
  /** Wraps a step where the shortcut is exact, and less work than whole curves. */
  static Step around(DrawStep plain, Regressor own, List<Regressor> all) {
    Target target = plain.target();
    Variable variable = target.variable();
    List<Projection> projections =
        all.stream()
            .flatMap(other -> other.designer().projectionsOf(variable.name()).stream())
            .toList();
    int width = projections.stream().mapToInt(projection -> projection.matrix()[0].length).sum();
    boolean linear =
        variable.type() == VariableType.CONTINUOUS
            && variable.bounds().equals(Bounds.NONE)
            && target.recipe().pve() == 1
            && !target.choices().banded()
            && target.constant().length == 0
            && !target.isPartlyObserved();
    return linear && width > 0 && width < variable.grid().size()
        ? new ProjectedStep(
            plain,
            own,
            projections,
            Matrices.sideBySide(projections.stream().map(Projection::matrix).toList()))
        : plain;
  }

  /**
   * Gives the other models new projections of the missing curves, and leaves the data as they are.
   */
  @Override
  public Cohort take(Turn turn) {
    if (turn.iteration() == turn.last()) {
      return plain.take(turn);
    }
    int[] sampled = turn.resample().rowIds();
    Sample sample = regressor.sample(turn);
    Parameters fit = regressor.fit(sample, turn);
    double[][] slopes = Matrices.multiply(fit.functions(), matrix);
    double[][] observed =
        Matrices.sideBySide(
            projections.stream().map(projection -> projection.coordinates(sampled)).toList());
    // Constants, such as the projections' origins, go into the mean residual.
    Residuals residuals =
        Residuals.inPlace(
            Matrices.subtractFromInPlace(observed, Matrices.multiply(sample.matrix(), slopes)),
            sample.counts(),
            fit.edf());
    int[] recipients = plain.target().recipients().rowIds();
    double[][] factor = residuals.factor(1, recipients.length);
    double[][] drawn = Tabulate.rows(recipients.length, i -> residuals.mean().clone());
    Matrices.addProduct(
        drawn, regressor.designer().design(turn.current(), recipients).matrix(), slopes);
    Matrices.addProduct(drawn, turn.random().normals(recipients.length, factor.length), factor);
    double[][] rows = turn.current().column(plain.target().variable().name()).rows();
    int from = 0;
    for (Projection projection : projections) {
      projection.assign(rows, recipients, drawn, from);
      from += projection.matrix()[0].length;
    }
    return turn.current();
  }
}
