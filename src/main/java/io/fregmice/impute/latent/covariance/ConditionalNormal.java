package io.fregmice.impute.latent.covariance;

import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Randomness;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A curve's missing points given its observed ones. The residual correlation is (1 − α) C + α M,
 * where C is the sample's and M that of the Markov chain with the same correlations between
 * neighbours. M is positive definite however few the subjects, and keeps the draws as smooth as the
 * data, which shrinking toward a diagonal would not.
 */
final class ConditionalNormal {
  /** Keeps the chain nonsingular where neighbours are perfectly correlated. */
  private static final double STRONGEST = 1 - 1e-7;

  private final double[] sds;

  /** Q, the inverse of the correlation. */
  private final double[][] precision;

  ConditionalNormal(double[][] covariance, double alpha) {
    int size = covariance.length;
    double largest = IntStream.range(0, size).mapToDouble(t -> covariance[t][t]).max().orElse(0);
    sds =
        Tabulate.values(
            size, t -> covariance[t][t] > 1e-24 * largest ? Math.sqrt(covariance[t][t]) : 0);
    double[] inverseSds = Arrays.stream(sds).map(sd -> sd > 0 ? 1 / sd : 0).toArray();
    double[][] correlation = new double[size][size];
    double[] chain = new double[size];
    for (int t = 0; t < size; t++) {
      double link =
          t == 0
              ? 0
              : Math.max(
                  -STRONGEST,
                  Math.min(STRONGEST, covariance[t][t - 1] * inverseSds[t] * inverseSds[t - 1]));

      for (int s = 0; s < t; s++) {
        // Flushed to zero, because arithmetic on subnormal numbers is very slow.
        chain[s] = Math.abs(chain[s]) < 1e-30 ? 0 : chain[s] * link;
        correlation[t][s] =
            (1 - alpha) * covariance[t][s] * inverseSds[t] * inverseSds[s] + alpha * chain[s];
      }
      chain[t] = 1;
      correlation[t][t] = 1 + 1e-9;
    }
    precision = Cholesky.of(Matrices.mirrorLowerInPlace(correlation)).inverse();
  }

  /** Returns −Q r for each row r of standardised residuals, its gaps taken as zero. */
  double[][] pulls(double[][] residuals) {
    double[][] standardised = new double[residuals.length][sds.length];
    for (int i = 0; i < residuals.length; i++) {
      double[] row = residuals[i];
      Arrays.setAll(
          standardised[i], t -> Double.isNaN(row[t]) || sds[t] == 0 ? 0 : -row[t] / sds[t]);
    }
    // One product for all, since reading Q for each curve would cost more than its factorization.
    return Matrices.multiply(standardised, precision);
  }

  /** A point given all others has mean r − (Q r)/Q_tt and variance 1/Q_tt, when standardised. */
  void sweepInPlace(double[] latents, double[] centre, RowIntervals intervals, Randomness random) {
    double[] pull = pulls(new double[][] {Matrices.difference(latents, centre)})[0];
    for (int t : intervals.inexact()) {
      if (sds[t] > 0) {
        double next =
            intervals
                .at(t)
                .draw(
                    latents[t] + sds[t] * pull[t] / precision[t][t],
                    sds[t] / Math.sqrt(precision[t][t]),
                    random);
        Matrices.addScaled(pull, (latents[t] - next) / sds[t], precision[t]);
        latents[t] = next;
      }
    }
  }

  /** Returns the distribution at the points where this row has NaN. */
  Hole hole(double[] pattern) {
    return new Hole(pattern);
  }

  /** The distribution of one curve's gaps: standardised, it is N(−Q_mm⁻¹ Q_mo r_o, Q_mm⁻¹). */
  final class Hole {
    private final int[] points;
    private final Cholesky factor;

    private Hole(double[] pattern) {
      points = Tabulate.where(pattern.length, t -> Double.isNaN(pattern[t]));
      factor = Cholesky.ofSubmatrix(precision, points);
    }

    double[] mean(double[] pull) {
      return spread(factor.solve(Matrices.entries(pull, points)));
    }

    double[] noise(Randomness random) {
      return spread(factor.solveUpper(random.normals(points.length)));
    }

    double[] covarianceTimes(double[] vector) {
      return spread(factor.solve(Tabulate.values(points, t -> sds[t] * vector[t])));
    }

    /** Returns a whole row in the curve's units, zero outside the gaps. */
    private double[] spread(double[] standardised) {
      double[] row = new double[sds.length];
      for (int j = 0; j < points.length; j++) {
        row[points[j]] = sds[points[j]] * standardised[j];
      }
      return row;
    }

    /** Adds, for each hidden residual that is known, its log variance and its squared z. */
    void score(double[] truth, double[] pull, Moments scores) {
      double[] expected = mean(pull);
      double[][] covariance = factor.inverse();
      for (int j = 0; j < points.length; j++) {
        int t = points[j];
        if (!Double.isNaN(truth[t]) && sds[t] > 0) {
          double error = (truth[t] - expected[t]) / sds[t];
          scores.add(new double[] {Math.log(covariance[j][j]), error * error / covariance[j][j]});
        }
      }
    }
  }
}
