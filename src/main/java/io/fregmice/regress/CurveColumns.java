package io.fregmice.regress;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Grid;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Fpca;

/** Turns a predictor curve into its design columns: (curve − mean) M, plus a constant. */
final class CurveColumns {
  private final CurveTerm term;
  private final Projection projection;
  private final double[] constant;

  /** Presmoothing is linear once its components are known, so it becomes part of M. */
  CurveColumns(CurveTerm term, Column observed, boolean presmooth) {
    this.term = term;
    Grid grid = term.variable().grid();
    double[][] matrix = term.basis().integrator(grid);
    if (presmooth) {
      double[][] components = Fpca.components(observed, term.mean());
      matrix = Matrices.crossProduct(components, Matrices.multiply(components, matrix));
    }
    projection = new Projection(observed, term.mean(), matrix);
    constant = term.shifted() ? new double[term.basis().size()] : term.meanIntegrals();
  }

  private CurveColumns(CurveColumns parent) {
    term = parent.term;
    projection = parent.projection.fork();
    constant = parent.constant;
  }

  CurveColumns fork() {
    return new CurveColumns(this);
  }

  String name() {
    return term.variable().name();
  }

  /** Returns the projection, which is all that the model sees of the curve. */
  Projection projection() {
    return projection;
  }

  /** Writes the subjects' columns into their design rows. */
  void fill(double[][] design, Cohort cohort, int[] subjects) {
    projection.update(cohort.column(name()).rows(), subjects);
    double[][] columns = projection.coordinates(subjects);
    int first = term.first();
    for (int i = 0; i < subjects.length; i++) {
      System.arraycopy(columns[i], 0, design[i], first, constant.length);
      for (int k = 0; !term.shifted() && k < constant.length; k++) {
        design[i][first + k] += constant[k];
      }
    }
  }
}
