package io.fregmice.model.term;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Basis;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Limits;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.likelihood.Design;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A predictor curve's integrals against a basis. Their coefficients make a function, or with a
 * curve response a surface.
 *
 * @param mean the observed mean curve
 * @param centred whether the columns integrate the curve less its mean
 * @param presmooth whether the curve is replaced by its smooth principal components
 * @param endsEarly whether each row's curve is averaged over its {@link OwnLengths}
 */
record CurveBlock(
    Variable curve,
    Basis basis,
    double[] mean,
    boolean centred,
    boolean presmooth,
    boolean endsEarly)
    implements TermBlock {
  @Override
  public DesignColumn product() {
    return new DesignColumn(List.of(new DesignColumn.Part(curve, DesignColumn.Part.NUMERIC)));
  }

  @Override
  public double[] roughness() {
    return basis.penalty();
  }

  /** Presmoothing is linear once its components are known, so it becomes part of the projection. */
  @Override
  public Columns columns(Cohort cohort) {
    if (endsEarly) {
      return new OwnLengths(curve, basis.values(), centred ? meanIntegrals() : new double[width()]);
    }
    Column observed = cohort.column(curve.name());
    return new Integrals(
        curve.name(), new Projection(observed, mean, integrator(observed), null), atMeanCurves());
  }

  @Override
  public double[][] components(Cohort cohort) {
    Column observed = cohort.column(curve.name());
    return Components.of(
        observed,
        mean,
        integrator(observed),
        Matrices.gram(basis.values(), curve.grid().trapezoidWeights()));
  }

  private double[][] integrator(Column observed) {
    double[][] matrix = integrator();
    if (presmooth) {
      double[][] components = Fpca.components(observed, mean);
      matrix = Matrices.crossProduct(components, Matrices.multiply(components, matrix));
    }
    return matrix;
  }

  /** The columns (curve − mean) M + constant. */
  private record Integrals(String curve, Projection projection, double[] constant)
      implements Columns {
    @Override
    public void fill(Cohort data, int[] rowIds, Design design, int first) {
      projection.update(data.column(curve).rows(), rowIds);
      double[][] columns = projection.coordinates(rowIds);
      boolean shifted = Matrices.dot(constant, constant) > 0;
      for (int i = 0; i < rowIds.length; i++) {
        double[] row = design.matrix()[i];
        System.arraycopy(columns[i], 0, row, first, constant.length);
        for (int k = 0; shifted && k < constant.length; k++) {
          row[first + k] += constant[k];
        }
      }
    }

    @Override
    public IntFunction<double[][]> slopes(String variable, Cohort data, double[][] weights) {
      double[][] slopes = Matrices.transpose(Matrices.multiply(projection.matrix(), weights));
      return rowId -> slopes;
    }

    @Override
    public Columns fork() {
      return new Integrals(curve, projection.fork(), constant);
    }

    @Override
    public Optional<Projection> projectionOf(String name) {
      return name.equals(curve) ? Optional.of(projection) : Optional.empty();
    }
  }

  @Override
  public List<DesignColumn.Part> scalars() {
    return List.of();
  }

  @Override
  public double[] atMeanCurves() {
    return centred ? new double[width()] : meanIntegrals();
  }

  @Override
  public double[] uncentredInto(DesignColumn reported) {
    return centred && reported.parts().isEmpty()
        ? Matrices.scaled(-1, meanIntegrals())
        : new double[width()];
  }

  private double[] meanIntegrals() {
    return Matrices.combineRows(mean, integrator());
  }

  private double[][] integrator() {
    Grid grid = curve.grid();
    return endsEarly
        ? Matrices.scaled(1 / Matrices.sum(grid.trapezoidWeights()), basis.integrator(grid))
        : basis.integrator(grid);
  }

  @Override
  public Coefficient coefficient(Layout layout, int[] columns) {
    Limits.check(
        (long) basis.points() * layout.basis().points(),
        Limits.SURFACE_POINTS,
        "points in the surface of " + name(),
        "Bin one of the curves to a coarser grid.");
    return new Coefficient(
        name(),
        new Contrast(layout.order(), columns, basis.values(), layout.basis().values()),
        curve,
        layout.response(),
        false);
  }
}
