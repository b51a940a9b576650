package io.fregmice.regress;

import io.fregmice.design.CoefficientOrder;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Products with X = D ⊗ B, built from the two factors.
 *
 * @param varying columns of D that have other values at each grid point
 */
record KroneckerDesign(double[][] design, Basis basis, Map<Integer, double[][]> varying) {
  static KroneckerDesign of(Sample sample, Basis basis) {
    return new KroneckerDesign(sample.design(), basis, sample.varying());
  }

  private double[][] at(int t) {
    if (varying.isEmpty()) {
      return design;
    }
    double[][] there = Matrices.copy(design);
    varying.forEach(
        (a, rows) -> IntStream.range(0, rows.length).forEach(i -> there[i][a] = rows[i][t]));
    return there;
  }

  /**
   * Adds to D F, for coefficient functions F, what the varying columns have beyond their values in
   * D.
   */
  static void addVarying(
      double[][] eta, double[][] design, Map<Integer, double[][]> varying, double[][] functions) {
    varying.forEach(
        (a, rows) -> {
          for (int i = 0; i < rows.length; i++) {
            for (int t = 0; t < rows[i].length; t++) {
              eta[i][t] += (rows[i][t] - design[i][a]) * functions[a][t];
            }
          }
        });
  }

  private CoefficientOrder order() {
    return new CoefficientOrder(design[0].length, basis.size());
  }

  /** Returns X b, a row per subject. */
  double[][] times(double[] coefficients) {
    double[][] functions = Matrices.multiply(order().matrix(coefficients), basis.functions());
    double[][] eta = Matrices.multiply(design, functions);
    addVarying(eta, design, varying, functions);
    return eta;
  }

  /** Returns X' v, each subject's row of v counted the given number of times. */
  double[] transposeTimes(double[][] values, double[] counts) {
    double[][] byPoint = Matrices.crossProduct(values, counts, design);
    varying.forEach(
        (a, rows) -> {
          for (int t = 0; t < byPoint.length; t++) {
            byPoint[t][a] = 0;
            for (int i = 0; i < rows.length; i++) {
              byPoint[t][a] += counts[i] * values[i][t] * rows[i][t];
            }
          }
        });
    return Matrices.flatten(Matrices.multiply(basis.functions(), byPoint));
  }

  /** Returns X'WX = Σ_t (B_t B_t') ⊗ D'W_t D, from weights with a row per grid point. */
  double[][] gram(double[][] weights) {
    CoefficientOrder order = order();
    int width = order.columns();
    double[][] gram = new double[order.size()][order.size()];
    double[][][] pointwise = new double[width][basis.points()][];
    for (int t = 0; t < basis.points(); t++) {
      double[][] atPoint = Matrices.gram(at(t), weights[t]);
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
      double[][] there = at(t);
      double[][] product = Matrices.multiply(there, atPoint);
      for (int i = 0; i < design.length; i++) {
        leverages[i][t] = Matrices.dot(product[i], there[i]);
      }
    }
    return leverages;
  }
}
