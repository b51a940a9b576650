package io.fregmice.regress;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.design.Directions;
import io.fregmice.design.Family;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The covariance of a fit's coefficients with the smoothing parameters taken as known. */
final class Covariance {
  private final Fit fit;
  private final int clusterCount;

  /** The rows of each cluster; none where there is no sandwich. */
  private final int[][] members;

  /** Null where there is no sandwich, and in a survival model, which has no hat matrix. */
  private final @Nullable Leverage leverage;

  /** What a quasi-Poisson fit multiplies the variances by; 1 in any other. */
  private final double overdispersion;

  /** Takes a fit, and a cohort of the rows in its sample. */
  Covariance(Fit fit, Cohort rows, CovarianceType type) {
    this.fit = fit;
    clusterCount = rows.clusterCount();
    boolean robust = type == CovarianceType.ROBUST;
    boolean curve = fit.layout.response().isCurve();
    members =
        robust && (curve || rows.clustered())
            ? ClusterScores.members(rows.clusters(), clusterCount)
            : new int[0][];
    leverage =
        members.length > 0 && fit.layout.family() != Family.COX
            ? new Leverage(fit, workingWeights(fit), members)
            : null;
    overdispersion =
        robust && !curve && fit.layout.family() == Family.POISSON ? Math.max(1, pearson(fit)) : 1;
  }

  /** A curve has one hat matrix for all its points, from each row's mean weight. */
  private static double[] workingWeights(Fit fit) {
    Family family = fit.layout.family();
    if (family == Family.GAUSSIAN) {
      return fit.sample.counts();
    }
    return Arrays.stream(ClusterScores.means(fit, fit.optimum.solution.coefficients()))
        .mapToDouble(row -> Arrays.stream(row).map(family::weight).sum() / row.length)
        .toArray();
  }

  /** Returns Pearson's χ²/(n − edf) for a scalar count. */
  private static double pearson(Fit fit) {
    double[][] means = ClusterScores.means(fit, fit.optimum.solution.coefficients());
    double sum = 0;
    for (int i = 0; i < means.length; i++) {
      double mean = means[i][0];
      sum += mean > 0 ? Math.pow(fit.sample.responses()[i][0] - mean, 2) / mean : 0;
    }
    return sum / Math.max(1, means.length - fit.subjectEdf());
  }

  /** Returns φ. */
  double dispersion(Criterion at) {
    return overdispersion * at.scale();
  }

  /** Returns the degrees of freedom of these directions, and of any within a span. */
  Freedom freedom(List<Directions> directions, @Nullable Directions span, Events events) {
    double amongClusters = clusterCount - parametricColumns();
    // A survival model learns from its events.
    double residual =
        (fit.layout.family() == Family.COX
                ? Matrices.sum(Matrices.column(fit.sample.responses(), 1))
                : fit.sample.counts().length)
            - fit.subjectEdf();
    double overall =
        Math.max(
            1, fit.layout.response().isCurve() ? amongClusters : Math.min(residual, amongClusters));
    if (leverage == null) {
      return Freedom.of(overall);
    }
    Satterthwaite satterthwaite = new Satterthwaite(leverage, fit.kept);
    if (!directions.stream().allMatch(satterthwaite::isExact)) {
      events.notice(
          "df-approximated",
          "The model or a joint test has too many columns for the sandwich's exact degrees of"
              + " freedom, so an approximation was used that tends to give fewer.");
    }
    Map<Directions, Spread> spreads = new HashMap<>();
    directions.forEach(each -> spreads.computeIfAbsent(each, satterthwaite::of));
    return new Freedom(
        overall,
        spreads,
        span != null && satterthwaite.isExact(span) ? satterthwaite.whole(span) : null);
  }

  private long parametricColumns() {
    return Arrays.stream(fit.kept).filter(a -> !fit.layout.blockAt(a).isPenalised()).count();
  }

  /**
   * Returns φH, or the sandwich H (Σ u u') H + φ H S H. The last is φ(H − H X'WX H), the allowance
   * for the penalty's bias.
   */
  double[][] at(Criterion at) {
    double[][][] blocks = at.solution.inverse();
    int size = blocks[0].length;
    double[][] covariance = new double[at.penalty.length][at.penalty.length];
    if (members.length > 0) {
      double[][] meat =
          leverage == null
              ? Baseline.outerProducts(fit, at.solution.coefficients(), members)
              : ClusterScores.outerProducts(fit, at.solution.coefficients(), leverage);
      covariance = leftMultiply(blocks, Matrices.transpose(leftMultiply(blocks, meat)));
    }
    double dispersion = dispersion(at);
    for (int k = 0; k < blocks.length; k++) {
      int first = k * size;
      double[][] block =
          members.length == 0
              ? blocks[k]
              : Matrices.gram(blocks[k], Arrays.copyOfRange(at.penalty, first, first + size));
      for (int a = 0; a < size; a++) {
        for (int c = 0; c < size; c++) {
          covariance[first + a][first + c] += dispersion * block[a][c];
        }
      }
    }
    return members.length == 0 ? covariance : Matrices.mirrorLowerInPlace(covariance);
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
}
