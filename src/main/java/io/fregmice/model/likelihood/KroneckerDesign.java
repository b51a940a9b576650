package io.fregmice.model.likelihood;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;

/** Products with X = D ⊗ B, built from the two factors. */
public record KroneckerDesign(Design rows, Basis basis) {
  private CoefficientOrder order() {
    return new CoefficientOrder(rows.width(), basis.size());
  }

  /** Returns X b, a row for each row of data. */
  public double[][] times(double[] coefficients) {
    return rows.times(Matrices.multiply(order().matrix(coefficients), basis.functions()), 0);
  }

  /** Returns X' v, each row of v counted the given number of times. */
  public double[] transposeTimes(double[][] values, double[] counts) {
    return Matrices.flatten(Matrices.multiply(basis.functions(), byPoint(values, counts)));
  }

  /** Returns D(t)' v(t) in the same way, a row for each point. */
  public double[][] byPoint(double[][] values, double[] counts) {
    double[][] byPoint = Matrices.crossProduct(values, counts, rows.matrix());
    rows.alongGrid()
        .forEach(
            (a, own) -> {
              for (int t = 0; t < byPoint.length; t++) {
                byPoint[t][a] = 0;
                for (int i = 0; i < own.length; i++) {
                  byPoint[t][a] += counts[i] * values[i][t] * own[i][t];
                }
              }
            });
    return byPoint;
  }

  /** Returns X'WX = Σ_t (B_t B_t') ⊗ D'W_t D, from weights with a row for each row of data. */
  public double[][] gram(double[][] weights) {
    return spread(isAlongGrid() ? ColumnPairs.sums(rows.matrix(), weights) : sumsByPoint(weights));
  }

  /** Returns Σ_t (B_t B_t') ⊗ A_t, given each A_t as {@link ColumnPairs} has it. */
  double[][] spread(double[][] byPoint) {
    CoefficientOrder order = order();
    double[][][] sums = basis.local().sums(byPoint);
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
    return rows.alongGrid().isEmpty() && basis.points() >= rows.width();
  }

  private double[][] sumsByPoint(double[][] weights) {
    return Tabulate.rows(
        basis.points(),
        t -> ColumnPairs.packed(Matrices.gram(rows.at(t), Matrices.column(weights, t))));
  }

  /** Returns x'Hx for every row x of X, a row for each row of data. */
  public double[][] leverages(double[][] inverse) {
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
      return ColumnPairs.forms(rows.matrix(), byPoint);
    }
    double[][] leverages = new double[rows.matrix().length][basis.points()];
    for (int t = 0; t < basis.points(); t++) {
      double[][] there = rows.at(t);
      double[][] product = Matrices.multiply(there, ColumnPairs.unpacked(byPoint[t], width));
      for (int i = 0; i < rows.matrix().length; i++) {
        leverages[i][t] = Matrices.dot(product[i], there[i]);
      }
    }
    return leverages;
  }
}
