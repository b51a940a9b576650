package io.fregmice.regress;

import io.fregmice.design.CoefficientOrder;
import io.fregmice.design.Family;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Cholesky;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The scores u_g = X_g'(y_g − μ_g) of clusters of subjects. */
final class ClusterScores {
  /** Scores held at a time, so that memory does not grow with the cohort. */
  private static final int BATCH = 512;

  private ClusterScores() {}

  /** Returns Σ u_g u_g'. A subject's score is B'(y − μ) ⊗ d. */
  static double[][] outerProducts(
      Fit fit, double[] coefficients, int[] clusters, int clusterCount) {
    double[][] design = fit.sample.design();
    double[][] residuals = projectedResiduals(fit, coefficients);
    CoefficientOrder order = fit.order;
    double[][] sum = new double[coefficients.length][coefficients.length];
    int[] rows = byCluster(clusters);
    int next = 0;
    for (int from = 0; from < clusterCount; from += BATCH) {
      double[][] scores = new double[Math.min(BATCH, clusterCount - from)][coefficients.length];
      for (; next < rows.length && clusters[rows[next]] < from + scores.length; next++) {
        int i = rows[next];
        double[] score = scores[clusters[i] - from];
        for (int k = 0; k < residuals[i].length; k++) {
          for (int a = 0; a < order.columns(); a++) {
            score[order.index(a, k)] += residuals[i][k] * design[i][a];
          }
        }
      }
      Matrices.addLowerGram(sum, scores, Matrices.filled(scores.length, 1));
    }
    return Matrices.mirrorLowerInPlace(sum);
  }

  private static int[] byCluster(int[] clusters) {
    return IntStream.range(0, clusters.length)
        .mapToLong(i -> (long) clusters[i] << 32 | i)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  /**
   * Returns the effective number of clusters behind each scalar column's coefficient: (Σ w)²/Σ w²,
   * with w a cluster's sum of squared least-squares weights. For a level of k subjects it is near
   * k.
   */
  static double[] effectiveCounts(Fit fit, int[] clusters, int clusterCount) {
    double[][] design = Matrices.columns(fit.sample.design(), fit.layout.parametricColumns());
    double[][] weights = Matrices.multiply(design, Cholesky.of(Matrices.gram(design)).inverse());
    return Arrays.stream(Matrices.transpose(weights))
        .mapToDouble(
            column -> {
              double[] shares = new double[clusterCount];
              for (int i = 0; i < clusters.length; i++) {
                shares[clusters[i]] += column[i] * column[i];
              }
              return Math.pow(Matrices.sum(shares), 2) / Matrices.dot(shares, shares);
            })
        .toArray();
  }

  /** Returns (Y − μ) B, which for a Gaussian response is YB − D b. */
  private static double[][] projectedResiduals(Fit fit, double[] coefficients) {
    Sample sample = fit.sample;
    Family family = fit.layout.family();
    if (family == Family.GAUSSIAN) {
      double[][] negated = Matrices.scaled(-1, fit.order.matrix(coefficients));
      double[][] residuals = Matrices.multiply(sample.design(), negated);
      Matrices.addScaled(residuals, 1, sample.projected());
      return residuals;
    }
    double[][] residuals =
        new KroneckerDesign(sample.design(), fit.layout.basis()).times(coefficients);
    for (int i = 0; i < residuals.length; i++) {
      double[] row = residuals[i];
      double[] observed = sample.responses()[i];
      Arrays.setAll(row, t -> observed[t] - family.mean(row[t]));
    }
    return Matrices.multiply(residuals, fit.layout.basis().values());
  }
}
