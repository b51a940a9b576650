package io.fregmice.regress;

import io.fregmice.design.CoefficientOrder;
import io.fregmice.design.Family;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;

/** The corrected scores u_g = X_g' A_g (y_g − μ_g) of clusters of rows. */
final class ClusterScores {
  /** Scores held at a time, so that memory does not grow with the cohort. */
  private static final int BATCH = 512;

  private ClusterScores() {}

  /** Returns Σ u_g u_g'. A row's score is B'(y − μ) ⊗ d, with d from the corrected design. */
  static double[][] outerProducts(Fit fit, double[] coefficients, Leverage leverage) {
    double[][] residuals = projectedResiduals(fit, coefficients);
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
      }
      Matrices.addLowerGram(sum, scores, Matrices.filled(scores.length, 1));
    }
    return Matrices.mirrorLowerInPlace(sum);
  }

  /** Returns the rows of each cluster, from each row's cluster. */
  static int[][] members(int[] clusters, int clusterCount) {
    int[] sizes = new int[clusterCount];
    for (int cluster : clusters) {
      sizes[cluster]++;
    }
    int[][] members = new int[clusterCount][];
    Arrays.setAll(members, g -> new int[sizes[g]]);
    for (int i = clusters.length - 1; i >= 0; i--) {
      members[clusters[i]][--sizes[clusters[i]]] = i;
    }
    return members;
  }

  /** Returns μ for a binomial or Poisson response, a row for each of the design's. */
  static double[][] means(Fit fit, double[] coefficients) {
    double[][] means =
        new KroneckerDesign(fit.sample.design(), fit.layout.basis()).times(coefficients);
    for (double[] row : means) {
      Arrays.setAll(row, t -> fit.layout.family().mean(row[t]));
    }
    return means;
  }

  /** Returns (Y − μ) B, which for a Gaussian response is YB − D b. */
  private static double[][] projectedResiduals(Fit fit, double[] coefficients) {
    Sample sample = fit.sample;
    if (fit.layout.family() == Family.GAUSSIAN) {
      double[][] negated = Matrices.scaled(-1, fit.order.matrix(coefficients));
      double[][] residuals = Matrices.multiply(sample.design(), negated);
      Matrices.addScaled(residuals, 1, sample.projected());
      return residuals;
    }
    double[][] residuals = means(fit, coefficients);
    Arrays.setAll(residuals, i -> Matrices.difference(sample.responses()[i], residuals[i]));
    return Matrices.multiply(residuals, fit.layout.basis().values());
  }
}
