package io.fregmice.regress;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Words;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The covariance and degrees of freedom of an analysis fit. */
public final class Uncertainty {
  /** The grid of log λ: its spacing, and the fall in log weight at which it ends. */
  private static final double SPACING = 0.75;

  private static final double NEGLIGIBLE = 9;

  private static final int FEW_CLUSTERS = 6;

  private final Fit fit;
  private final boolean clustered;
  private final int[] clusters;
  private final int clusterCount;

  /** Takes a fit, and a cohort of the subjects in its sample. */
  public Uncertainty(Fit fit, Cohort subjects) {
    this.fit = fit;
    clustered = subjects.clustered();
    clusters = subjects.clusters();
    clusterCount = subjects.clusterCount();
    if (clustered && clusterCount <= fit.layout.parametricColumns().length) {
      throw new InputException(
          "data.cluster: "
              + Words.count(clusterCount, "cluster")
              + " cannot support "
              + Words.count(fit.layout.parametricColumns().length, "design column")
              + ". Use fewer terms, or remove data.cluster and adjust for it as a predictor.");
    }
  }

  public Estimate estimate(CovarianceType type, Events events) {
    boolean curve = fit.layout.response().isCurve();
    double[][] covariance =
        type == CovarianceType.MODEL
            ? model(fit.optimum)
            : curve ? sandwich(fit.optimum) : averagedOverSmoothing(events);
    if (type == CovarianceType.ROBUST && (curve || clustered)) {
      warnOfFewClusters(events);
    }
    int[] places = fit.places();
    double[][] placed = new double[fit.layout.order().size()][fit.layout.order().size()];
    for (int i = 0; i < places.length; i++) {
      for (int j = 0; j < places.length; j++) {
        placed[places[i]][places[j]] = covariance[i][j];
      }
    }
    double amongClusters = clusterCount - fit.layout.parametricColumns().length;
    double residual = clusters.length - fit.subjectEdf();
    return new Estimate(
        fit.coefficients(),
        placed,
        Math.max(1, curve ? amongClusters : Math.min(residual, amongClusters)));
  }

  /**
   * A sandwich sees only residuals, and a term that a few clusters decide leaves them almost none.
   */
  private void warnOfFewClusters(Events events) {
    double[] counts = ClusterScores.effectiveCounts(fit, clusters, clusterCount);
    int[] columns = fit.layout.parametricColumns();
    for (int a = 0; a < counts.length; a++) {
      if (counts[a] < FEW_CLUSTERS) {
        String term = fit.layout.blockAt(columns[a]).name();
        events
            .about(term)
            .warn(
                "few-clusters",
                "The coefficient of "
                    + term
                    + " rests on fewer than "
                    + FEW_CLUSTERS
                    + (clustered ? " clusters" : " subjects")
                    + " in effect, so its robust interval is too narrow and its p-value too small."
                    + " Merge rare levels, or look for outlying values.");
      }
    }
  }

  /** φH. */
  private static double[][] model(Criterion at) {
    double[][][] blocks = at.solution.inverse();
    double[][] covariance = new double[at.penalty.length][at.penalty.length];
    double scale = at.scale();
    for (int k = 0; k < blocks.length; k++) {
      addBlock(covariance, k, scale, blocks[k]);
    }
    return covariance;
  }

  private static void addBlock(double[][] sum, int index, double factor, double[][] block) {
    int first = index * block.length;
    for (int a = 0; a < block.length; a++) {
      for (int c = 0; c < block.length; c++) {
        sum[first + a][first + c] += factor * block[a][c];
      }
    }
  }

  /** G/(G − 1) H (Σ u u') H + φ H S H; the last is φ(H − H X'WX H), the allowance for bias. */
  private double[][] sandwich(Criterion at) {
    double[][][] blocks = at.solution.inverse();
    int size = blocks[0].length;
    double[][] meat =
        ClusterScores.outerProducts(fit, at.solution.coefficients(), clusters, clusterCount);
    double[][] covariance =
        Matrices.scaled(
            clusterCount / (clusterCount - 1.0),
            leftMultiply(blocks, Matrices.transpose(leftMultiply(blocks, meat))));
    double scale = at.scale();
    for (int k = 0; k < blocks.length; k++) {
      addBlock(
          covariance,
          k,
          scale,
          Matrices.gram(blocks[k], Arrays.copyOfRange(at.penalty, k * size, (k + 1) * size)));
    }
    return Matrices.mirrorLowerInPlace(covariance);
  }

  private static double[][] leftMultiply(double[][][] blocks, double[][] matrix) {
    int size = blocks[0].length;
    double[][] product = new double[matrix.length][];
    for (int k = 0; k < blocks.length; k++) {
      System.arraycopy(
          Matrices.multiply(blocks[k], Arrays.copyOfRange(matrix, k * size, (k + 1) * size)),
          0,
          product,
          k * size,
          size);
    }
    return product;
  }

  private double[][] conditional(Criterion at) {
    return clustered ? sandwich(at) : model(at);
  }

  /** Varies one λ at a time, and adds the increases. */
  private double[][] averagedOverSmoothing(Events events) {
    double[][] atOptimum = conditional(fit.optimum);
    double[][] covariance = Matrices.copy(atOptimum);
    for (int j : fit.reml.active()) {
      double[][] average = averageOver(j);
      if (average == null) {
        events
            .about(fit.layout.response().name())
            .warn(
                "smoothing-unidentified",
                "The data set no lower limit on a smoothing parameter, so the intervals take it as"
                    + " known. Use a smaller analysis.basis.predictor.");
      } else {
        Matrices.addScaled(covariance, 1, average);
        Matrices.addScaled(covariance, -1, atOptimum);
      }
    }
    return covariance;
  }

  /**
   * Averages V_λ + (b_λ − b̂)(b_λ − b̂)' with weights (restricted likelihood) λ^(−1/2), walking
   * from the optimum each way. Returns null if the weights do not fall as λ goes to 0.
   */
  private double @Nullable [][] averageOver(int j) {
    Criterion best = fit.optimum;
    double[][] sum = conditional(best);
    double total = 1;
    double peak = 0;
    for (int direction = -1; direction <= 1; direction += 2) {
      double logWeight = 0;
      for (int step = 1; logWeight > peak - NEGLIGIBLE; step++) {
        double[] logLambda = best.logLambda.clone();
        logLambda[j] += direction * step * SPACING;
        Criterion at = logLambda[j] < fit.reml.lowest(j) ? null : fit.reml.at(logLambda);
        if (at == null) {
          return null;
        }
        logWeight = best.value - at.value - direction * step * SPACING / 2;
        peak = Math.max(peak, logWeight);
        double weight = Math.exp(logWeight);
        double[] shift =
            Matrices.difference(at.solution.coefficients(), best.solution.coefficients());
        Matrices.addScaled(sum, weight, conditional(at));
        for (int i = 0; i < shift.length; i++) {
          Matrices.addScaled(sum[i], weight * shift[i], shift);
        }
        total += weight;
      }
    }
    return Matrices.scaled(1 / total, sum);
  }
}
