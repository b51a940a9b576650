package io.fregmice.regress;
import io.fregmice.linalg.Cholesky;
import java.util.stream.IntStream;
import io.fregmice.linalg.Matrices;
import io.fregmice.design.CoefficientOrder;
import org.jspecify.annotations.Nullable;
import io.fregmice.design.Sample;
/** Gaussian curves of which each subject has points of its own, with a known correlation V. */
public final class GlsLikelihood implements Likelihood {
  /**
   * Each subject's share of the normal equations, over its own points.
   *
   * @param grams B'V⁻¹B, a row after another
   * @param products B'V⁻¹y
   * @param sumOfSquares Σ count y'V⁻¹y
   * @param observations Σ count × points
   */
  public record Sums(
      double[][] grams, double[][] products, double sumOfSquares, double observations) {}

  private final Sums sums;
  private final double[][] gram;
  private final double[] right;

  GlsLikelihood(Sample sample, Sums sums) {
    this.sums = sums;
    double[][] design = sample.design();
    CoefficientOrder order = new CoefficientOrder(design[0].length, sums.products[0].length);
    right = Matrices.flatten(Matrices.crossProduct(sums.products, sample.counts(), design));
    gram = new double[order.size()][order.size()];
    for (int a = 0; a < order.columns(); a++) {
      int column = a;
      double[] weights =
          IntStream.range(0, design.length)
              .mapToDouble(i -> sample.counts()[i] * design[i][column])
              .toArray();
      double[][] byColumn = Matrices.crossProduct(design, weights, sums.grams);
      for (int i = 0; i < order.size(); i++) {
        for (int k = 0; k < order.functions(); k++) {
          gram[order.index(a, k)][i] =
              byColumn[order.column(i)][k * order.functions() + order.function(i)];
        }
      }
    }
  }

  @Override
  public @Nullable Solution maximise(double[] penalty) {
    Cholesky factor = Cholesky.of(gram, penalty);
    if (!factor.isDefinite()) {
      return null;
    }
    double[] coefficients = factor.solve(right);
    double residual =
        Math.max(
            sums.sumOfSquares - Matrices.dot(coefficients, right),
            1e-12 * sums.sumOfSquares + 1e-150);
    return new Solution(
        coefficients,
        new double[][][] {factor.inverse()},
        residual,
        factor.logDeterminant(),
        new double[right.length]);
  }

  @Override
  public double[] information() {
    return IntStream.range(0, gram.length).mapToDouble(i -> gram[i][i]).toArray();
  }

  @Override
  public double observationsForScale() {
    return sums.observations;
  }
}
