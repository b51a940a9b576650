package io.fregmice.model.variance;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.fit.Fit;
import java.util.Arrays;

/**
 * How far each cluster pulls the fit towards itself. With D the subject-level design, W its working
 * weights and L L' = D'WD + S, the hat matrix is P = Q Q' for Q = √W D L'⁻¹. Bell and McCaffrey's
 * (2002) correction, CR2, multiplies cluster g's residuals by A = (I − P_gg)^(−1/2).
 *
 * <p>A Q_g = Q_g (I − Q_g'Q_g)^(−1/2), so no matrix is larger than the design is wide, and the work
 * is linear in the rows however large a cluster is.
 */
final class Leverage {
  /** A leverage this near 1 leaves no residual. A is then a pseudo-inverse. */
  private static final double SINGULAR = 1e-6;

  /** The rows of each cluster. */
  final int[][] members;

  /** Q and A Q, a row for each of the design's. */
  final double[][] plain;

  final double[][] adjusted;

  /** The design that takes raw residuals to corrected scores: W^(−1/2) A √W D. */
  final double[][] design;

  /** Q'Q, and the part of it that leaves no residual. */
  final double[][] information;

  final double[][] unseen;

  private final Cholesky factor;

  /** Takes a fit, with the rows of its design and their working weights. */
  Leverage(Fit fit, double[][] rows, double[] weights, int[][] members) {
    this.members = members;
    int width = rows[0].length;
    // The first basis function along t is the constant, which only a block's own penalty shrinks.
    factor = Cholesky.of(Matrices.gram(rows, weights), Arrays.copyOf(fit.optimum.penalty, width));
    double[][] upper = factor.upper();
    plain = new double[rows.length][];
    adjusted = new double[rows.length][];
    design = new double[rows.length][];
    unseen = new double[width][width];
    for (int[] cluster : members) {
      double[][] whitened = new double[cluster.length][];
      for (int r = 0; r < cluster.length; r++) {
        whitened[r] = factor.solveLower(rows[cluster[r]]);
        plain[cluster[r]] = Matrices.scaled(Math.sqrt(weights[cluster[r]]), whitened[r]);
      }
      correctInPlace(whitened, loadings(Matrices.rows(plain, cluster)));
      for (int r = 0; r < cluster.length; r++) {
        adjusted[cluster[r]] = Matrices.scaled(Math.sqrt(weights[cluster[r]]), whitened[r]);
        design[cluster[r]] = Matrices.combineRows(whitened[r], upper);
      }
    }
    information = Matrices.gram(plain);
  }

  /** Returns orthogonal rows l with Σ l l' = Q_g'Q_g. Their squared lengths are the leverages. */
  private static double[][] loadings(double[][] cluster) {
    int width = cluster[0].length;
    if (cluster.length == 1) {
      return cluster;
    }
    return cluster.length < width
        ? Matrices.multiply(Eigen.of(Matrices.gram(Matrices.transpose(cluster))).vectors(), cluster)
        : Eigen.of(Matrices.gram(cluster)).loadings(width);
  }

  /** Multiplies rows by I + Σ l l' ((1 − h)^(−1/2) − 1)/h, with h = l'l. */
  private void correctInPlace(double[][] rows, double[][] loadings) {
    for (double[] loading : loadings) {
      double leverage = Matrices.dot(loading, loading);
      boolean singular = leverage > 1 - SINGULAR;
      double root = Math.sqrt(1 - leverage);
      double gain = singular ? -1 / leverage : 1 / (root * (1 + root));
      for (double[] row : rows) {
        Matrices.addScaled(row, gain * Matrices.dot(row, loading), loading);
      }
      if (singular) {
        Matrices.addScaled(unseen, 1, Matrices.gram(new double[][] {loading}));
      }
    }
  }

  /** Returns how much the correction lengthens a row. */
  double gain(int row) {
    return Math.max(
        1,
        Math.sqrt(
            Matrices.dot(adjusted[row], adjusted[row])
                / (Matrices.dot(plain[row], plain[row]) + Double.MIN_NORMAL)));
  }

  /** Returns any rows of design, corrected as a cluster's own are. */
  double[][] corrected(int cluster, double[][] rows) {
    double[][] whitened = Tabulate.rows(rows, factor::solveLower);
    correctInPlace(whitened, loadings(Matrices.rows(plain, members[cluster])));
    return Matrices.multiply(whitened, factor.upper());
  }

  /**
   * Corrects a cluster again, whose rows are those of V^(−1/2) D for a diagonal V. Of the matrices
   * A with A (V − D H D') A' = V, Bell and McCaffrey's is the symmetric one, which gives A Q_g = V
   * (V (I − P_gg) V)^(−1/2) Q_g.
   */
  void symmetrise(int cluster, double[] variances) {
    int[] own = members[cluster];
    double[][] rows = Matrices.rows(plain, own);
    double[][] left = Matrices.diagonal(Matrices.product(variances, variances));
    Matrices.addScaled(
        left,
        -1,
        Matrices.gram(
            Matrices.transpose(
                Tabulate.rows(own.length, r -> Matrices.scaled(variances[r], rows[r])))));
    Eigen eigen = Eigen.of(left);
    double[][] root =
        Matrices.gram(
            eigen.vectors(),
            Arrays.stream(eigen.values())
                .map(
                    value ->
                        value > SINGULAR + 1e-13 * eigen.values()[0] ? 1 / Math.sqrt(value) : 0)
                .toArray());
    double[][] moved = Matrices.multiply(root, rows);
    double[][] upper = factor.upper();
    for (int r = 0; r < own.length; r++) {
      adjusted[own[r]] = Matrices.scaled(variances[r], moved[r]);
      design[own[r]] = Matrices.combineRows(adjusted[own[r]], upper);
    }
  }

  /** Returns L⁻¹c, with which Q gives each row's weight in the estimate of c'b. */
  double[] whitened(double[] contrast) {
    return factor.solveLower(contrast);
  }
}
