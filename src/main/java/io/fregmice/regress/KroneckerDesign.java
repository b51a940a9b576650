package io.fregmice.regress;

import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import java.util.Arrays;

/** Products with X = D ⊗ B, built from the two factors. Coefficient k p + a is for B_k and D_a. */
record KroneckerDesign(double[][] design, Basis basis) {
  private int width() {
    return design[0].length;
  }

  /** Returns X b, a row per subject. */
  double[][] times(double[] coefficients) {
    double[][] byFunction = new double[basis.size()][];
    Arrays.setAll(
        byFunction, k -> Arrays.copyOfRange(coefficients, k * width(), (k + 1) * width()));
    return Matrices.multiply(design, Matrices.crossProduct(byFunction, basis.functions()));
  }

  /** Returns X' v, each subject's row of v counted the given number of times. */
  double[] transposeTimes(double[][] values, double[] counts) {
    double[][] byFunction =
        Matrices.multiply(basis.functions(), Matrices.crossProduct(values, counts, design));
    return Matrices.flatten(byFunction);
  }

  /** Returns X'WX = Σ_t (B_t B_t') ⊗ D'W_t D, from weights with a row per grid point. */
  double[][] gram(double[][] weights) {
    int width = width();
    double[][] gram = new double[width * basis.size()][width * basis.size()];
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
              gram[k * width + a],
              l * width,
              width);
        }
      }
    }
    return Matrices.mirrorLower(gram);
  }

  private double[] products(int k, int l) {
    double[] products = new double[basis.points()];
    Arrays.setAll(products, t -> basis.functions()[k][t] * basis.functions()[l][t]);
    return products;
  }

  /** Returns x'Hx for every row x of X, a row per subject. */
  double[][] leverages(double[][] inverse) {
    int width = width();
    double[][] leverages = new double[design.length][basis.points()];
    double[][][] byColumn = new double[width][basis.size()][];
    for (int i = 0; i < inverse.length; i++) {
      byColumn[i % width][i / width] = inverse[i];
    }
    for (int t = 0; t < basis.points(); t++) {
      double[] functions = basis.values()[t];
      double[][] atPoint = new double[width][width];
      for (int a = 0; a < width; a++) {
        double[] half = Matrices.combineRows(functions, byColumn[a]);
        for (int i = 0; i < half.length; i++) {
          atPoint[a][i % width] += functions[i / width] * half[i];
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
