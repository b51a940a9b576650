package io.fregmice.impute;

import io.fregmice.data.Moments;
import io.fregmice.data.Randomness;
import io.fregmice.linalg.Cholesky;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
        IntStream.range(0, size)
            .mapToDouble(t -> covariance[t][t] > 1e-24 * largest ? Math.sqrt(covariance[t][t]) : 0)
            .toArray();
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

  /** Conditions each curve on its points that are not NaN, as the stream reaches it. */
  Stream<Conditioned> given(double[][] curves, double[][] means) {
    double[][] residuals = new double[curves.length][sds.length];
    for (int i = 0; i < curves.length; i++) {
      double[] curve = curves[i];
      double[] mean = means[i];
      Arrays.setAll(
          residuals[i],
          t -> Double.isNaN(curve[t]) || sds[t] == 0 ? 0 : (mean[t] - curve[t]) / sds[t]);
    }
    // One product for all, since reading Q for each curve would cost more than its factorization.
    double[][] pulls = Matrices.multiply(residuals, precision);
    return IntStream.range(0, curves.length)
        .mapToObj(i -> new Conditioned(curves[i], means[i], pulls[i]));
  }

  /** The distribution of one curve's gaps: standardised, it is N(−Q_mm⁻¹ Q_mo r_o, Q_mm⁻¹). */
  final class Conditioned {
    private final int[] points;
    private final double[] mean;
    private final Cholesky factor;

    /** −L⁻¹ Q_mo r_o, with L L' = Q_mm. */
    private final double[] whitened;

    private Conditioned(double[] curve, double[] mean, double[] pull) {
      this.mean = mean;
      points = IntStream.range(0, curve.length).filter(t -> Double.isNaN(curve[t])).toArray();
      factor = Cholesky.ofSubmatrix(precision, points);
      whitened = factor.solveLower(Matrices.entries(pull, points));
    }

    /**
     * Returns a source of curves that hold draws at the gaps, their SDs scaled, and NaN elsewhere.
     */
    Supplier<double[]> sampler(Randomness random, double widening) {
      return () -> {
        double[] noisy = Matrices.scaled(widening, random.normals(points.length));
        Matrices.addScaled(noisy, 1, whitened);
        double[] standardised = factor.solveUpper(noisy);
        double[] curve = Matrices.filled(mean.length, Double.NaN);
        for (int j = 0; j < points.length; j++) {
          curve[points[j]] = mean[points[j]] + sds[points[j]] * standardised[j];
        }
        return curve;
      };
    }

    /** Adds, for each hidden value that is known, its log variance and its squared z. */
    void score(double[] truth, Moments scores) {
      double[] expected = factor.solveUpper(whitened);
      double[][] covariance = factor.inverse();

      for (int j = 0; j < points.length; j++) {
        int t = points[j];
        if (!Double.isNaN(truth[t]) && sds[t] > 0) {
          double error = (truth[t] - mean[t]) / sds[t] - expected[j];
          scores.add(new double[] {Math.log(covariance[j][j]), error * error / covariance[j][j]});
        }
      }
    }
  }
}
