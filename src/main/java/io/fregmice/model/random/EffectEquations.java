package io.fregmice.model.random;

import io.fregmice.math.linear.LogProduct;
import io.fregmice.math.linear.Matrices;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/**
 * The sparse factor L L' = Λ'Z'ZΛ + I. With V = I + ZΛΛ'Z' and w(y) = L⁻¹Λ'Z'y, it gives x'V⁻¹y =
 * x'y − w(x)'w(y), so no matrix is as large as the rows.
 */
public final class EffectEquations {
  private final RandomDesign design;
  private final double[][][] triangles;
  private final DMatrixSparseCSC lower;

  EffectEquations(RandomDesign design, double[][][] triangles, DMatrixSparseCSC lower) {
    this.design = design;
    this.triangles = triangles;
    this.lower = lower;
  }

  /** Returns log |V|. */
  public double logDeterminant() {
    LogProduct product = new LogProduct();
    for (int j = 0; j < design.size(); j++) {
      product.multiply(lower.nz_values[lower.col_idx[j]]);
    }
    return 2 * product.log();
  }

  /** Returns w(y), given Z'y. */
  public double[] whitened(double[] totals) {
    double[] whitened = times(totals, true);
    TriangularSolver_DSCC.solveL(lower, whitened);
    return whitened;
  }

  /** Returns u = L'⁻¹w: at w(y), the expected standard effects given y. */
  public double[] standardEffects(double[] whitened) {
    double[] standard = whitened.clone();
    TriangularSolver_DSCC.solveTranL(lower, standard);
    return standard;
  }

  /** Returns Λu. */
  public double[] effects(double[] whitened) {
    return times(standardEffects(whitened), false);
  }

  /** Returns X'V⁻¹X, given X'X and w of each column. */
  public static double[][] generalised(double[][] gram, double[][] whitened) {
    double[][] less = new double[gram.length][gram.length];
    for (int a = 0; a < gram.length; a++) {
      for (int b = 0; b <= a; b++) {
        less[a][b] = gram[a][b] - Matrices.dot(whitened[a], whitened[b]);
      }
    }
    return Matrices.mirrorLowerInPlace(less);
  }

  private double[] times(double[] vector, boolean transposed) {
    double[] product = new double[vector.length];
    for (int j = 0; j < triangles.length; j++) {
      int width = triangles[j].length;
      int end = design.first(j, design.terms.get(j).units());
      for (int r = 0; r < width; r++) {
        for (int c = 0; c <= r; c++) {
          double entry = triangles[j][r][c];
          int to = transposed ? c : r;
          int from = transposed ? r : c;
          for (int first = design.first(j, 0); first < end; first += width) {
            product[first + to] += entry * vector[first + from];
          }
        }
      }
    }
    return product;
  }
}
