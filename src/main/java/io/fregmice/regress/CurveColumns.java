package io.fregmice.regress;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import io.fregmice.smooth.BasisType;
import io.fregmice.smooth.Fpca;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns a predictor curve into its design columns, through its principal components if asked. */
final class CurveColumns {
  /** The affine map from a curve's spline coordinates to the integrals of its reconstruction. */
  private record Reconstruction(double[][] slope, double[] constant, int[] population) {}

  /** The basis in which the covariance is smoothed, and its integrals against the term's basis. */
  private record Smoother(Basis basis, double[][] integrals) {}

  private final CurveTerm term;
  private final Projection projection;
  private final double[] base;
  private final @Nullable Smoother smoother;
  private @Nullable Reconstruction reconstruction;

  CurveColumns(CurveTerm term, Column observed, boolean presmooth) {
    this.term = term;
    double[][] integrator = term.basis().integrator(term.variable().grid());
    base = term.shifted() ? new double[term.basis().size()] : term.meanIntegrals();
    if (presmooth) {
      Basis basis = Basis.of(term.variable().grid(), BasisType.PS, Fpca.BASIS_SIZE);
      smoother = new Smoother(basis, Matrices.multiply(basis.functions(), integrator));
      projection = new Projection(observed, term.mean(), basis.values());
    } else {
      smoother = null;
      projection = new Projection(observed, term.mean(), integrator);
    }
  }

  private CurveColumns(CurveColumns parent) {
    term = parent.term;
    projection = parent.projection.fork();
    base = parent.base;
    smoother = parent.smoother;
  }

  CurveColumns fork() {
    return new CurveColumns(this);
  }

  /** Takes in the current curves of the subjects from whom components are estimated. */
  void update(Cohort cohort, int[] population) {
    boolean changed = projection.update(cohort.column(term.variable().name()).rows(), population);
    if (smoother != null
        && (changed
            || reconstruction == null
            || !Arrays.equals(reconstruction.population, population))) {
      reconstruction = reconstruct(smoother, population);
    }
  }

  /** x̂ = z̄ + (z − z̄) V'V in coordinates, with V the leading components. */
  private Reconstruction reconstruct(Smoother smooth, int[] population) {
    double[][] coordinates = projection.coordinates(population);
    double[] mean = Matrices.columnMeans(coordinates);
    double[][] covariance =
        Matrices.gram(coordinates, Matrices.filled(population.length, 1.0 / population.length));
    double outside = Matrices.sum(projection.squaredLengths(population)) / population.length;
    for (int k = 0; k < mean.length; k++) {
      outside -= covariance[k][k];
      Matrices.addScaled(covariance[k], -mean[k], mean);
    }
    double[][] components = Fpca.components(smooth.basis, covariance, Math.max(outside, 0));
    double[][] slope =
        Matrices.crossProduct(components, Matrices.multiply(components, smooth.integrals));
    double[] constant =
        Matrices.difference(
            Matrices.combineRows(mean, smooth.integrals), Matrices.combineRows(mean, slope));
    Matrices.addScaled(constant, 1, base);
    return new Reconstruction(slope, constant, population);
  }

  /** Writes the subjects' columns into their design rows. */
  void fill(double[][] design, int[] subjects) {
    double[][] columns = projection.coordinates(subjects);
    double[] constant = base;
    if (reconstruction != null) {
      columns = Matrices.multiply(columns, reconstruction.slope);
      constant = reconstruction.constant;
    }
    int first = term.first();
    for (int i = 0; i < subjects.length; i++) {
      for (int k = 0; k < constant.length; k++) {
        design[i][first + k] = columns[i][k] + constant[k];
      }
    }
  }
}
