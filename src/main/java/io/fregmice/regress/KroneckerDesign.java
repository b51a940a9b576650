package io.fregmice.regress;

import io.fregmice.design.CoefficientOrder;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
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

  /** Returns X'WX = Σ_t (B_t B_t') ⊗ D'W_t D, from weights with a row per subject. */
  double[][] gram(double[][] weights) {
    CoefficientOrder order = order();
    double[][][] sums =
        basis
            .local()
            .sums(isAlongGrid() ? ColumnPairs.sums(design, weights) : sumsByPoint(weights));
    double[][] gram = new double[order.size()][order.size()];
    for (int k = 0; k < sums.length; k++) {
      for (int l = 0; l <= k; l++) {
        for (int a = 0; a < order.columns(); a++) {
          for (int b = 0; b < order.columns(); b++) {
            gram[order.index(a, k)][order.index(b, l)] = sums[k][l][ColumnPairs.index(a, b)];
          }
        }
      }
    }
    return Matrices.mirrorLowerInPlace(gram);
  }

  /** Whether one D serves enough points for products to run along the grid. */
  private boolean isAlongGrid() {
    return varying.isEmpty() && basis.points() >= design[0].length;
  }

  private double[][] sumsByPoint(double[][] weights) {
    return IntStream.range(0, basis.points())
        .mapToObj(t -> ColumnPairs.packed(Matrices.gram(at(t), Matrices.column(weights, t))))
        .toArray(double[][]::new);
  }

  /** Returns x'Hx for every row x of X, a row per subject. */
  double[][] leverages(double[][] inverse) {
    CoefficientOrder order = order();
    int width = order.columns();
    double[][][] forms = new double[basis.size()][][];
    for (int k = 0; k < forms.length; k++) {
      forms[k] = new double[k + 1][ColumnPairs.index(width, 0)];
      for (int l = 0; l <= k; l++) {
        for (int a = 0; a < width; a++) {
          for (int b = 0; b <= a; b++) {
            forms[k][l][ColumnPairs.index(a, b)] =
                (inverse[order.index(a, k)][order.index(b, l)]
                        + inverse[order.index(b, k)][order.index(a, l)])
                    / 2;
          }
        }
      }
    }
    double[][] byPoint = basis.local().atPoints(forms);
    if (isAlongGrid()) {
      return ColumnPairs.forms(design, byPoint);
    }
    double[][] leverages = new double[design.length][basis.points()];
    for (int t = 0; t < basis.points(); t++) {
      double[][] there = at(t);
      double[][] product = Matrices.multiply(there, ColumnPairs.unpacked(byPoint[t], width));
      for (int i = 0; i < design.length; i++) {
        leverages[i][t] = Matrices.dot(product[i], there[i]);
      }
    }
    return leverages;
  }
}
