package io.fregmice.impute.latent.covariance;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;

/**
 * Markov noise: each point is regressed on the few before it, so its precision Q = L'L is banded.
 *
 * @param rows those of L, each with its entries at lags 0, 1 and so on
 */
record Autoregression(double[][] rows) {
  /**
   * Fits covariances that are given a row for each lag.
   *
   * @param reach how many points on each side share a point's regression
   */
  static Autoregression of(double[][] band, int reach) {
    int points = band[0].length;
    double[][] running = new double[band.length][points + 1];
    for (int lag = 0; lag < band.length; lag++) {
      for (int t = 0; t < points; t++) {
        running[lag][t + 1] = running[lag][t] + band[lag][t];
      }
    }
    double[][] rows = new double[points][];
    for (int t = 0; t < points; t++) {
      int order = Math.min(t, band.length - 1);
      int from = Math.max(order, t - reach);
      int to = Math.min(points, t + reach + 1);
      double[][] block = Matrices.zeros(order + 1, order + 1);
      for (int i = 0; i <= order; i++) {
        for (int j = i; j <= order; j++) {
          block[i][j] = (running[j - i][to - i] - running[j - i][from - i]) / (to - from);
        }
      }
      double[] unit = new double[order + 1];
      unit[0] = 1;
      double[] row = Cholesky.of(block, Matrices.filled(order + 1, 1e-9)).solve(unit);
      rows[t] = Matrices.scaled(1 / Math.sqrt(row[0]), row);
    }
    return new Autoregression(rows);
  }

  int order() {
    return rows[rows.length - 1].length - 1;
  }

  /** Returns W Q⁻¹ W', the Gram matrix of L'⁻¹ W'. */
  double[][] covarianceOf(double[][] w) {
    double[][] x = Matrices.transpose(w);
    for (int t = rows.length - 1; t >= 0; t--) {
      divide(x[t], rows[t][0]);
      for (int lag = 1; lag < rows[t].length; lag++) {
        Matrices.addScaled(x[t - lag], -rows[t][lag], x[t]);
      }
    }
    return Matrices.gram(x);
  }

  /**
   * What has died away is flushed to zero, because arithmetic on subnormal numbers is very slow.
   */
  private static void divide(double[] row, double divisor) {
    for (int k = 0; k < row.length; k++) {
      row[k] = Math.abs(row[k]) < 1e-120 ? 0 : row[k] / divisor;
    }
  }

  /** Returns the band of Q: row t has the columns from t − order to t + order. */
  double[][] precision() {
    int order = order();
    double[][] precision = new double[rows.length][2 * order + 1];
    for (int t = 0; t < rows.length; t++) {
      for (int i = 0; i < rows[t].length; i++) {
        for (int j = 0; j < rows[t].length; j++) {
          precision[t - i][order + i - j] += rows[t][i] * rows[t][j];
        }
      }
    }
    return precision;
  }
}
