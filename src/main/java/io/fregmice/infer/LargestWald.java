package io.fregmice.infer;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.term.Contrast;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * The test that k functions are zero everywhere. {@link Wald}'s test is made at each point. Its
 * smallest p-value is compared with that of normal functions, simulated under the total covariance.
 */
final class LargestWald {
  /** A point with less than this share of the greatest variance is one where all curves agree. */
  private static final double NEGLIGIBLE = 1e-12;

  private LargestWald() {}

  static Significance of(
      Pool pool, List<Contrast> contrasts, Inference inference, Randomness random) {
    int count = contrasts.size();
    Contrast all = Contrast.stacked(contrasts).thinned(count, Band.FUNCTION_POINTS);
    double[][] transposed = Matrices.transpose(all.functions());
    double[][] values = all.evaluate(Matrices.entries(pool.mean(), all.coefficients()), transposed);
    double[][][] within = all.betweenRows(pool.within());
    double[][][] between = all.betweenRows(pool.between());
    double[][][] total = all.betweenRows(pool.total());
    double greatest = Arrays.stream(within).mapToDouble(there -> there[0][0]).max().orElse(0);
    double eta = pool.freedom().df(Contrast.jointly(contrasts));
    // Entry (a, b) of each point's L⁻¹, along the grid; zero where there is no test.
    double[][][] whiteners = new double[count][count][within.length];
    Significance clearest = Wald.NONE;
    for (int t : Tabulate.where(within.length, g -> within[g][0][0] > NEGLIGIBLE * greatest)) {
      Significance there =
          Wald.of(
              pool,
              eta,
              Matrices.column(values, t),
              within[t],
              between[t],
              inference.intervals().quantile());
      Cholesky factor = Cholesky.of(total[t]);
      if (there.exists() && factor.isDefinite()) {
        clearest = clearest.pValue() <= there.pValue() ? clearest : there;
        double[][] inverse =
            Tabulate.rows(Matrices.diagonal(Matrices.filled(count, 1)), factor::solveLower);
        for (int a = 0; a < count; a++) {
          for (int b = 0; b <= a; b++) {
            whiteners[a][b][t] = inverse[b][a];
          }
        }
      }
    }
    if (!clearest.exists()) {
      return clearest;
    }
    double observed =
        ChiSquaredDistribution.of(count).inverseSurvivalProbability(clearest.pValue());
    double[][] root = Band.factor(Matrices.submatrix(pool.total(), all.coefficients()));
    int beyond = 0;
    for (int draw = 0; draw < inference.bandDraws(); draw++) {
      beyond +=
          largest(
                      all.evaluate(
                          Matrices.combineRows(random.normals(root.length), root), transposed),
                      whiteners)
                  >= observed
              ? 1
              : 0;
    }
    return new Significance(
        Significance.Kind.WALD, clearest.statistic(), (1.0 + beyond) / (inference.bandDraws() + 1));
  }

  /** Returns the largest |L⁻¹f|² along the grid. */
  private static double largest(double[][] functions, double[][][] whiteners) {
    double[] squares = new double[functions[0].length];
    for (int a = 0; a < functions.length; a++) {
      double[] standard = new double[squares.length];
      for (int b = 0; b <= a; b++) {
        Matrices.addProduct(standard, whiteners[a][b], functions[b]);
      }
      Matrices.addProduct(squares, standard, standard);
    }
    double largest = 0;
    for (double square : squares) {
      largest = Math.max(largest, square);
    }
    return largest;
  }
}
