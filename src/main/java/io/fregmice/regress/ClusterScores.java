package io.fregmice.regress;

import io.fregmice.linalg.Matrices;
import java.util.Arrays;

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
    int width = fit.kept.length;
    double[][] sum = new double[coefficients.length][coefficients.length];
    for (int from = 0; from < clusterCount; from += BATCH) {
      double[][] scores = new double[Math.min(BATCH, clusterCount - from)][coefficients.length];
      for (int i = 0; i < clusters.length; i++) {
        if (clusters[i] >= from && clusters[i] < from + scores.length) {
          double[] score = scores[clusters[i] - from];
          for (int k = 0; k < residuals[i].length; k++) {
            for (int a = 0; a < width; a++) {
              score[k * width + a] += residuals[i][k] * design[i][a];
            }
          }
        }
      }
      Matrices.addLowerGram(sum, scores, Matrices.filled(scores.length, 1));
    }
    return Matrices.mirrorLower(sum);
  }

  /** Returns (Y − μ) B, which for a Gaussian response is YB − D b. */
  private static double[][] projectedResiduals(Fit fit, double[] coefficients) {
    Sample sample = fit.sample;
    Family family = fit.layout.family();
    if (family == Family.GAUSSIAN) {
      int width = fit.kept.length;
      double[][] negated = new double[width][coefficients.length / width];
      for (int i = 0; i < coefficients.length; i++) {
        negated[i % width][i / width] = -coefficients[i];
      }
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
