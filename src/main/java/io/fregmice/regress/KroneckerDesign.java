package io.fregmice.regress;

import io.fregmice.design.CoefficientOrder;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import java.util.Arrays;

/** Products with X = D ⊗ B, built from the two factors. */
record KroneckerDesign(double[][] design, Basis basis) {
  private CoefficientOrder order() {
    return new CoefficientOrder(design[0].length, basis.size());
  }

  /** Returns X b, a row per subject. */
  double[][] times(double[] coefficients) {
    return Matrices.multiply(
        design, Matrices.multiply(order().matrix(coefficients), basis.functions()));
  }

  /** Returns X' v, each subject's row of v counted the given number of times. */
  double[] transposeTimes(double[][] values, double[] counts) {
    double[][] byFunction =
        Matrices.multiply(basis.functions(), Matrices.crossProduct(values, counts, design));
    return Matrices.flatten(byFunction);
  }

  /** Returns X'WX = Σ_t (B_t B_t') ⊗ D'W_t D, from weights with a row per grid point. */
  double[][] gram(double[][] weights) {
    CoefficientOrder order = order();
    int width = order.columns();
    double[][] gram = new double[order.size()][order.size()];
    double[][][] pointwise = new double[width][basis.points()][];
    for (int t = 0; t < basis.points(); t++) {
      double[][] atPoint = Matrices.gram(design, weights[t]);
      for (int a = 0; a < width; a++) {
        pointwise[a][t] = atPoint[a];
      }
    }
    for (int k = 0; k < basis.size(); k++) {
      for (int l = 0; l <= k; l++) {
        double[] products = products(k, l);
        for (int a = 0; a < width; a++) {
          System.arraycopy(
              Matrices.combineRows(products, pointwise[a]),
              0,
              gram[order.index(a, k)],
              order.index(0, l),
              width);
        }
      }
    }
    return Matrices.mirrorLowerInPlace(gram);
  }

  private double[] products(int k, int l) {
    double[] products = new double[basis.points()];
    Arrays.setAll(products, t -> basis.functions()[k][t] * basis.functions()[l][t]);
    return products;
  }

  /** Returns x'Hx for every row x of X, a row per subject. */
  double[][] leverages(double[][] inverse) {
    CoefficientOrder order = order();
    int width = order.columns();
    double[][] leverages = new double[design.length][basis.points()];
    double[][][] byColumn = new double[width][basis.size()][];
    for (int i = 0; i < inverse.length; i++) {
      byColumn[order.column(i)][order.function(i)] = inverse[i];
    }
    for (int t = 0; t < basis.points(); t++) {
      double[] functions = basis.values()[t];
      double[][] atPoint = new double[width][width];
      for (int a = 0; a < width; a++) {
        double[] half = Matrices.combineRows(functions, byColumn[a]);
        for (int i = 0; i < half.length; i++) {
          atPoint[a][order.column(i)] += functions[order.function(i)] * half[i];
        }
      }
      double[][] product = Matrices.multiply(design, atPoint);
      for (int i = 0; i < design.length; i++) {
        leverages[i][t] = Matrices.dot(product[i], design[i]);
      }
    }
    return leverages;
  }
}
