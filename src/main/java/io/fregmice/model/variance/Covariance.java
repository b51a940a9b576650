package io.fregmice.model.variance;

import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.model.fit.Criterion;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.response.ResponseModel;
import io.fregmice.model.term.Directions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The covariance of a fit's coefficients with λ taken as known: Bayesian (Wahba 1983), or a
 * sandwich (Liang and Zeger 1986). {@link #at} gives both.
 */
public final class Covariance {
  private final Fit fit;
  private final int clusterCount;

  /** The rows of each cluster; none where there is no sandwich. */
  private final int[][] members;

  /** Null where there is no sandwich, and in a survival model, which has no hat matrix. */
  private final @Nullable Leverage leverage;

  /** What a quasi-Poisson fit multiplies the variances by; 1 in any other. */
  private final double overdispersion;

  /** Takes a fit, and the structure of the rows in its sample. */
  public Covariance(Fit fit, Structure rows, CovarianceType type) {
    this.fit = fit;
    clusterCount = rows.subjects();
    ResponseModel model = fit.layout.responseModel();
    boolean robust = type == CovarianceType.ROBUST;
    boolean curve = fit.layout.response().isCurve();
    members =
        robust && (curve || rows.clustered() || model.isLeastSquares())
            ? rows.together(Ordering.all(rows.size()))
            : new int[0][];
    leverage =
        members.length > 0 && !model.hasBaseline()
            ? new Leverage(fit, workingWeights(fit), members)
            : null;
    overdispersion =
        robust && !curve && model.allowsOverdispersion() ? Math.max(1, pearson(fit)) : 1;
  }

  /** A curve has one hat matrix for all its points, from each row's mean weight. */
  private static double[] workingWeights(Fit fit) {
    ResponseModel family = fit.layout.responseModel();
    if (family.isLeastSquares()) {
      return fit.sample.counts();
    }
    return Tabulate.values(
        fit.means(fit.optimum.solution.coefficients()),
        row -> Arrays.stream(row).map(family.link()::weight).sum() / row.length);
  }

  /** Returns Pearson's χ²/(n − edf) for a scalar count. */
  private static double pearson(Fit fit) {
    double[][] means = fit.means(fit.optimum.solution.coefficients());
    double sum = 0;
    for (int i = 0; i < means.length; i++) {
      double mean = means[i][0];
      double variance = fit.layout.link().weight(mean);
      sum += variance > 0 ? Math.pow(fit.sample.responses()[i][0] - mean, 2) / variance : 0;
    }
    return sum / Math.max(1, means.length - fit.edf());
  }

  /** Returns φ. */
  public double dispersion(Criterion at) {
    return overdispersion * at.scale();
  }

  /** Returns the degrees of freedom of these directions, and of any within a span. */
  public DegreesOfFreedom freedom(
      List<Directions> directions, @Nullable Directions span, Events events) {
    double amongClusters = clusterCount - parametricColumns();
    double residual = fit.layout.responseModel().informative(fit.sample) - fit.edf();
    double overall =
        Math.max(
            1, fit.layout.response().isCurve() ? amongClusters : Math.min(residual, amongClusters));
    if (leverage == null) {
      return DegreesOfFreedom.of(overall);
    }
    Satterthwaite satterthwaite = new Satterthwaite(leverage, fit.kept);
    if (!directions.stream().allMatch(satterthwaite::isExact)) {
      events.notice(
          EventCode.DF_APPROXIMATED,
          "The model or a joint test has too many columns for the sandwich's exact degrees of"
              + " freedom, so an approximation was used that tends to give fewer.");
    }
    Map<Directions, SandwichMoments> spreads = new HashMap<>();
    directions.forEach(each -> spreads.computeIfAbsent(each, satterthwaite::of));
    return new DegreesOfFreedom(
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
  public double[][] at(Criterion at) {
    double[][][] blocks = at.solution.inverse();
    int size = blocks[0].length;
    double[][] covariance = new double[at.penalty.length][at.penalty.length];
    if (members.length > 0) {
      double[][] meat =
          leverage == null
              ? plainOuterProducts(at.solution.coefficients())
              : ClusterScores.outerProducts(fit, at.solution.coefficients(), leverage);
      covariance = at.solution.inverseTimes(Matrices.transpose(at.solution.inverseTimes(meat)));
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

  /** Returns G/(G − 1) Σ u u' over the G clusters' uncorrected scores. */
  private double[][] plainOuterProducts(double[] coefficients) {
    double[][] scores = fit.layout.responseModel().scores(fit.sample, coefficients).orElseThrow();
    return Matrices.gram(
        Tabulate.rows(
            members,
            own ->
                Matrices.combineRows(Matrices.filled(own.length, 1), Matrices.rows(scores, own))),
        Matrices.filled(members.length, members.length / (members.length - 1.0)));
  }
}
