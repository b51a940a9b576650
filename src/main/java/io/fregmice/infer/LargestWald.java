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
    // Each point's L⁻¹ times the weights; zero where there is no test.
    double[][][] whiteners = new double[within.length][count][all.columns().length];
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
        whiteners[t] =
            Matrices.transpose(
                Tabulate.rows(Matrices.transpose(all.weightsAt(t)), factor::solveLower));
      }
    }
    if (!clearest.exists()) {
      return clearest;
    }
    double observed =
        ChiSquaredDistribution.of(count).inverseSurvivalProbability(clearest.pValue());
    long beyond =
        Arrays.stream(
                new SimulatedMaxima(pool.total(), all, whiteners)
                    .ofSquares(inference.bandDraws(), random))
            .filter(largest -> largest >= observed)
            .count();
    return new Significance(
        Significance.Kind.WALD, clearest.statistic(), (1.0 + beyond) / (inference.bandDraws() + 1));
  }
}
