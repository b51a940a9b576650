package io.fregmice.model.variance;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.term.Directions;
import java.util.stream.IntStream;

/**
 * The degrees of freedom of the corrected sandwich (Pustejovsky and Tipton 2018). Its entry for
 * directions a and b is Σ_g (x_a'e_g)(x_b'e_g), with x = A Q_g L⁻¹c and residuals e of covariance I
 * − P. Between clusters g and h those factors have the covariance
 *
 * <pre>Ω_ab(g, h) = [g = h] x_a'x_b − z_a(g)'z_b(h),  z = Q_g'x.</pre>
 *
 * Sums of products of Ω over pairs of clusters follow from one pass over the clusters.
 */
final class Satterthwaite {
  /** The exact sums grow as the square of each of these. */
  static final int MOST_DIRECTIONS = 12;

  private static final int MOST_COLUMNS = 100;

  private static final int BATCH = 128;

  /** Of a direction's variance, less than this share in residuals is rounding. */
  private static final double NEGLIGIBLE = 1e-9;

  private final Leverage leverage;
  private final int[] kept;

  Satterthwaite(Leverage leverage, int[] kept) {
    this.leverage = leverage;
    this.kept = kept;
  }

  boolean isExact(Directions directions) {
    return directions.rows().length <= MOST_DIRECTIONS && kept.length <= MOST_COLUMNS;
  }

  /**
   * Returns a spread of one entry. For q directions tested together its df is the η of the Wishart
   * distribution with the same total variance, q(q + 1)/Σ Var(V_ab), where V is scaled to mean I.
   */
  SandwichMoments of(Directions directions) {
    double[][] whitened = whitened(directions);
    int count = whitened.length;
    double[][] total = between(whitened, leverage.information);
    double[][] unseen = between(whitened, leverage.unseen);
    double[][] mean = Matrices.copy(total);
    Matrices.addScaled(mean, -1, unseen);
    double[] smallest = Tabulate.values(count, a -> NEGLIGIBLE * total[a][a]);
    Cholesky factor = Cholesky.semidefinite(mean, smallest);
    if (!factor.isDefinite()) {
      return SandwichMoments.of(0, 0, unseen[0][0]);
    }
    double[][] standard =
        Matrices.transpose(Tabulate.rows(Matrices.transpose(whitened), factor::solveLower));
    double variance =
        (isExact(directions) ? totalVariance(standard) : roughTotalVariance(standard))
            * 2
            / (count * (count + 1));
    return count == 1
        ? SandwichMoments.of(mean[0][0], variance * mean[0][0] * mean[0][0], unseen[0][0])
        : SandwichMoments.of(1, variance, 0);
  }

  /** Returns the spread of every entry, from which follows the df of any combination. */
  SandwichMoments whole(Directions directions) {
    double[][] whitened = whitened(directions);
    double[][] mean = between(whitened, leverage.information);
    Matrices.addScaled(mean, -1, between(whitened, leverage.unseen));
    Sums sums = sums(whitened);
    double[] means = new double[pair(whitened.length, 0)];
    double[][] covariance = new double[means.length][means.length];
    for (int a = 0; a < whitened.length; a++) {
      for (int b = 0; b <= a; b++) {
        means[pair(a, b)] = mean[a][b];
        for (int c = 0; c < whitened.length; c++) {
          for (int d = 0; d <= c; d++) {
            covariance[pair(a, b)][pair(c, d)] = sums.covariance(a, b, c, d);
          }
        }
      }
    }
    return new SandwichMoments(means, covariance, 0);
  }

  private double[][] whitened(Directions directions) {
    return Tabulate.rows(directions.rows(), row -> leverage.whitened(Matrices.entries(row, kept)));
  }

  private static double[][] between(double[][] rows, double[][] square) {
    return Matrices.multiply(Matrices.multiply(rows, square), Matrices.transpose(rows));
  }

  /** Returns a pair's place in a lower triangle. */
  private static int pair(int a, int b) {
    return a < b ? pair(b, a) : a * (a + 1) / 2 + b;
  }

  private double totalVariance(double[][] whitened) {
    Sums sums = sums(whitened);
    double total = 0;
    for (int a = 0; a < whitened.length; a++) {
      for (int b = 0; b < whitened.length; b++) {
        total += sums.covariance(a, b, a, b);
      }
    }
    return total;
  }

  /**
   * Stands in for the pairs of different clusters by raising each cluster's own term from Ω(g, g)²
   * to Ω(g, g) x'x. That is exact for the mean of a group, and otherwise tends to too few df.
   */
  private double roughTotalVariance(double[][] whitened) {
    double[][] transposed = Matrices.transpose(whitened);
    double total = 0;
    for (int[] cluster : leverage.members) {
      double[][] raised =
          Matrices.gram(Matrices.multiply(Matrices.rows(leverage.adjusted, cluster), transposed));
      double[][] own =
          Matrices.gram(Matrices.multiply(Matrices.rows(leverage.plain, cluster), transposed));
      total += trace(raised) * trace(own);
      for (int a = 0; a < own.length; a++) {
        total += Matrices.dot(raised[a], own[a]);
      }
    }
    return total;
  }

  private static double trace(double[][] square) {
    return IntStream.range(0, square.length).mapToDouble(a -> square[a][a]).sum();
  }

  /**
   * Sums over clusters.
   *
   * @param across Σ z z', with all directions' z end to end
   * @param own Σ v v', where v holds each pair's Ω(g, g), and then each pair's z'z
   */
  private record Sums(int width, double[][] across, double[][] own) {
    /** Returns Cov(V_ab, V_cd), by Isserlis's theorem. */
    double covariance(int a, int b, int c, int d) {
      return products(a, c, b, d) + products(a, d, b, c);
    }

    /** Returns Σ_g Σ_h Ω_ac(g, h) Ω_bd(g, h). */
    private double products(int a, int c, int b, int d) {
      int pairs = own.length / 2;
      double sum = own[pair(a, c)][pair(b, d)] - own[pairs + pair(a, c)][pairs + pair(b, d)];
      for (int j = 0; j < width; j++) {
        for (int k = 0; k < width; k++) {
          sum += across[a * width + j][b * width + k] * across[c * width + j][d * width + k];
        }
      }
      return sum;
    }
  }

  private Sums sums(double[][] whitened) {
    int width = kept.length;
    int length = whitened.length * width;
    int pairs = pair(whitened.length, 0);
    Sums sums = new Sums(width, new double[length][length], new double[2 * pairs][2 * pairs]);
    int[][] members = leverage.members;
    for (int from = 0; from < members.length; from += BATCH) {
      int size = Math.min(BATCH, members.length - from);
      double[][] across = Matrices.zeros(size, length);
      double[][] own = Matrices.zeros(size, 2 * pairs);
      for (int g = 0; g < size; g++) {
        describe(members[from + g], whitened, across[g], own[g]);
      }
      Matrices.addLowerGram(sums.across, across, Matrices.filled(size, 1));
      Matrices.addLowerGram(sums.own, own, Matrices.filled(size, 1));
    }
    Matrices.mirrorLowerInPlace(sums.across);
    Matrices.mirrorLowerInPlace(sums.own);
    return sums;
  }

  /** Writes one cluster's z and v. */
  private void describe(int[] cluster, double[][] whitened, double[] z, double[] v) {
    int width = kept.length;
    double[] x = new double[whitened.length];
    for (int i : cluster) {
      for (int a = 0; a < x.length; a++) {
        x[a] = Matrices.dot(leverage.adjusted[i], whitened[a]);
        for (int j = 0; j < width; j++) {
          z[a * width + j] += x[a] * leverage.plain[i][j];
        }
        for (int b = 0; b <= a; b++) {
          v[pair(a, b)] += x[a] * x[b];
        }
      }
    }
    for (int a = 0; a < x.length; a++) {
      for (int b = 0; b <= a; b++) {
        double product = 0;
        for (int j = 0; j < width; j++) {
          product += z[a * width + j] * z[b * width + j];
        }
        v[pair(a, b)] -= product;
        v[v.length / 2 + pair(a, b)] = product;
      }
    }
  }
}
