package io.fregmice.impute;

import io.fregmice.data.Bounds;
import io.fregmice.data.Cohort;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.design.Projection;
import io.fregmice.design.Sample;
import io.fregmice.draw.Regressor;
import io.fregmice.draw.Turn;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Fit;
import io.fregmice.scatter.Residuals;
import java.util.Arrays;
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
    int[] sampled = turn.resample().subjects();
    Sample sample = regressor.sample(turn);
    Fit fit = regressor.fit(sample, turn.events());
    double[][] slopes = Matrices.multiply(fit.functions(), matrix);
    double[][] observed =
        Matrices.sideBySide(
            projections.stream().map(projection -> projection.coordinates(sampled)).toList());
    // Constants, such as the projections' origins, go into the mean residual.
    Residuals residuals =
        Residuals.inPlace(
            Matrices.subtractFromInPlace(observed, Matrices.multiply(sample.design(), slopes)),
            sample.counts(),
            fit.subjectEdf());
    int[] recipients = plain.target().recipients().subjects();
    double[][] factor = residuals.factor(1, recipients.length);
    double[][] drawn = new double[recipients.length][];
    Arrays.setAll(drawn, i -> residuals.mean().clone());
    Matrices.addProduct(drawn, regressor.designer().rows(turn.current(), recipients), slopes);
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
