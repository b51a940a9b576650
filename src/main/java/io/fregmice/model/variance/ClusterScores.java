package io.fregmice.model.variance;

import io.fregmice.math.linear.Matrices;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.CoefficientOrder;
import io.fregmice.model.likelihood.Sample;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The corrected scores u_g = X_g' A_g (y_g − μ_g) of clusters of rows. */
final class ClusterScores {
  /** Scores held at a time, so that memory does not grow with the cohort. */
  private static final int BATCH = 512;

  private ClusterScores() {}

  /** Returns Σ u_g u_g'. A row's score is B'(y − μ) ⊗ d, with d from the corrected design. */
  static double[][] outerProducts(Fit fit, double[] coefficients, Leverage leverage) {
    double[][] residuals = projectedResiduals(fit, coefficients);
    Map<Integer, double[][]> varying = varyingScores(fit, coefficients, leverage);
    CoefficientOrder order = fit.order;
    double[][] sum = new double[coefficients.length][coefficients.length];
    int[][] members = leverage.members;
    for (int from = 0; from < members.length; from += BATCH) {
      double[][] scores = new double[Math.min(BATCH, members.length - from)][coefficients.length];
      for (int g = 0; g < scores.length; g++) {
        double[] score = scores[g];
        for (int i : members[from + g]) {
          double[] row = leverage.design[i];
          for (int k = 0; k < residuals[i].length; k++) {
            for (int a = 0; a < row.length; a++) {
              score[order.index(a, k)] += residuals[i][k] * row[a];
            }
          }
        }
        int[] own = members[from + g];
        varying.forEach(
            (a, rows) ->
                IntStream.range(0, order.functions())
                    .forEach(
                        k ->
                            score[order.index(a, k)] =
                                Arrays.stream(own).mapToDouble(i -> rows[i][k]).sum()));
      }
      Matrices.addLowerGram(sum, scores, Matrices.filled(scores.length, 1));
    }
    return Matrices.mirrorLowerInPlace(sum);
  }

  /** Returns (Y − μ) B, which for a Gaussian response is YB − D b. */
  private static double[][] projectedResiduals(Fit fit, double[] coefficients) {
    Sample sample = fit.sample;
    if (sample.projected() != null && sample.design().alongGrid().isEmpty()) {
      double[][] negated = Matrices.scaled(-1, fit.order.matrix(coefficients));
      double[][] residuals = Matrices.multiply(sample.matrix(), negated);
      Matrices.addScaled(residuals, 1, sample.projection().coordinates());
      return residuals;
    }
    return Matrices.multiply(residuals(fit, coefficients), fit.layout.basis().projector());
  }

  private static double[][] residuals(Fit fit, double[] coefficients) {
    return Matrices.subtractFromInPlace(fit.sample.responses(), fit.means(coefficients));
  }

  /** Returns each varying column's scores B'(x (y − μ)), corrected by the row's own leverage. */
  private static Map<Integer, double[][]> varyingScores(
      Fit fit, double[] coefficients, Leverage leverage) {
    Map<Integer, double[][]> scores = new TreeMap<>();
    fit.sample
        .design()
        .alongGrid()
        .forEach(
            (a, rows) -> {
              double[][] products = residuals(fit, coefficients);
              for (int i = 0; i < rows.length; i++) {
                double gain =
                    Math.sqrt(
                        Matrices.dot(leverage.adjusted[i], leverage.adjusted[i])
                            / (Matrices.dot(leverage.plain[i], leverage.plain[i])
                                + Double.MIN_NORMAL));
                for (int t = 0; t < rows[i].length; t++) {
                  products[i][t] *= Math.max(gain, 1) * rows[i][t];
                }
              }
              scores.put(a, Matrices.multiply(products, fit.layout.basis().projector()));
            });
    return scores;
  }
}
