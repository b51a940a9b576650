package io.fregmice.impute;

import io.fregmice.data.Bounds;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Designer;
import io.fregmice.regress.Fit;
import io.fregmice.regress.Projection;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A shortcut for a wholly missing Gaussian curve before the last iteration, when no trace is kept.
 * The other models see the curve only through linear projections, so those are drawn directly, from
 * the distribution that {@link GaussianCurveDraw} would give them.
 */
final class ProjectedDraw {
  private final Target target;
  private final List<Projection> projections;

  /** The projections' matrices, side by side. */
  private final double[][] matrix;

  private ProjectedDraw(Target target, List<Projection> projections) {
    this.target = target;
    this.projections = projections;
    matrix = Matrices.sideBySide(projections.stream().map(Projection::matrix).toList());
  }

  /** Returns the shortcut where it is exact, and less work than whole curves. */
  static Optional<ProjectedDraw> of(Target target, double pve, List<Designer> designers) {
    Variable variable = target.variable();
    List<Projection> projections =
        designers.stream()
            .flatMap(designer -> designer.projectionOf(variable.name()).stream())
            .toList();
    int width = projections.stream().mapToInt(projection -> projection.matrix()[0].length).sum();
    boolean linear =
        variable.type() == VariableType.CONTINUOUS
            && variable.bounds().equals(Bounds.NONE)
            && pve == 1
            && target.constant().length == 0
            && !target.isPartlyObserved();
    return linear && width > 0 && width < variable.grid().size()
        ? Optional.of(new ProjectedDraw(target, projections))
        : Optional.empty();
  }

  /** Gives the other models new projections of the missing curves. */
  void draw(Visit visit) {
    int[] sampled = visit.resample().subjects();
    Fit fit = visit.fit();
    double[][] slopes = Matrices.multiply(fit.functions(), matrix);
    double[][] observed =
        Matrices.sideBySide(
            projections.stream().map(projection -> projection.coordinates(sampled)).toList());
    // Constants, such as the projections' origins, go into the mean residual.
    Residuals residuals =
        new Residuals(
            Matrices.multiply(visit.sample().design(), slopes),
            observed,
            visit.sample().counts(),
            fit.subjectEdf());
    int count = target.recipients().length;
    double[][] factor = residuals.factor(1, count);
    double[][] drawn = new double[count][];
    Arrays.setAll(drawn, i -> residuals.mean().clone());
    Matrices.addProduct(drawn, visit.recipients(), slopes);
    Matrices.addProduct(drawn, visit.random().normals(count, factor.length), factor);
    int from = 0;
    for (Projection projection : projections) {
      projection.assign(visit.current().rows(), target.recipients(), drawn, from);
      from += projection.matrix()[0].length;
    }
  }
}
