package io.fregmice.pool;

import io.fregmice.design.Contrast;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Estimate;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The state of Rubin's rules. It merges associatively, by Chan, Golub and LeVeque's update.
 *
 * @param comoment Σ (b_m − b̄)(b_m − b̄)'; empty, standing for zero, while the count is 1
 * @param covariances the sum of the complete-data covariances
 * @param dfs the sum of the complete-data degrees of freedom
 */
public record Pool(
    int count, double[] mean, double[][] comoment, double[][] covariances, double dfs) {
  public static Pool of(Estimate estimate) {
    return new Pool(
        1, estimate.coefficients(), new double[0][], estimate.covariance(), estimate.df());
  }

  public Pool merge(Pool other) {
    int total = count + other.count;
    double[] gap = Matrices.difference(other.mean, mean);
    double[] merged = mean.clone();
    Matrices.addScaled(merged, (double) other.count / total, gap);
    double[][] products = new double[gap.length][];
    Arrays.setAll(products, i -> Matrices.scaled(gap[i], gap));
    double[][] spread = Matrices.scaled((double) count * other.count / total, products);
    Stream.of(this, other)
        .filter(part -> part.count > 1)
        .forEach(part -> Matrices.addScaled(spread, 1, part.comoment));
    double[][] sum = Matrices.copy(covariances);
    Matrices.addScaled(sum, 1, other.covariances);
    return new Pool(total, merged, spread, sum, dfs + other.dfs);
  }

  /** Returns W, the mean covariance within imputations. */
  public double[][] within() {
    return Matrices.scaled(1.0 / count, covariances);
  }

  /** Returns B, the covariance between imputations. */
  public double[][] between() {
    return count == 1
        ? new double[mean.length][mean.length]
        : Matrices.scaled(1.0 / (count - 1), comoment);
  }

  /** Returns W + (1 + 1/M) B. */
  public double[][] total() {
    double[][] total = within();
    if (count > 1) {
      Matrices.addScaled(total, (1 + 1.0 / count) / (count - 1), comoment);
    }
    return total;
  }

  public double completeDf() {
    return dfs / count;
  }

  /** Returns the pooled value of a contrast at each of its points. */
  public Pooled[] evaluate(Contrast contrast) {
    double[] estimates = contrast.values(mean);
    double[] within = contrast.variances(covariances);
    double[] between = count == 1 ? new double[within.length] : contrast.variances(comoment);
    Pooled[] values = new Pooled[estimates.length];
    Arrays.setAll(
        values,
        g ->
            new Pooled(
                estimates[g],
                within[g] / count,
                between[g] / Math.max(count - 1, 1),
                count,
                completeDf()));
    return values;
  }
}
