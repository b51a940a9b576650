package io.fregmice.infer;

import static java.util.Objects.requireNonNull;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.Estimate;
import io.fregmice.model.GoodnessOfFit;
import io.fregmice.model.LeadingComponents;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.variance.DegreesOfFreedom;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The state of Rubin's (1987) rules: the mean b̄ of M fits, and its covariance W + (1 + 1/M) B. It
 * merges associatively, by Chan, Golub and LeVeque's update.
 *
 * @param comoment Σ (b_m − b̄)(b_m − b̄)'; empty, standing for zero, while the count is 1
 * @param covariances the sum of the complete-data covariances
 * @param freedom the complete-data degrees of freedom, as a mean over the fits
 * @param scores the pooled refits on component scores that every fit could make
 * @param goodness the mean over the fits, if it was asked for
 * @param balanced the pool of {@link Estimate#balanced}, if there are any
 * @param averages those of each contrast
 */
public record Pool(
    int count,
    double[] mean,
    double[][] comoment,
    double[][] covariances,
    DegreesOfFreedom freedom,
    Map<LeadingComponents, Pool> scores,
    @Nullable GoodnessOfFit goodness,
    @Nullable Pool balanced,
    List<PooledAverages> averages)
    implements Serializable {
  public static Pool of(Estimate estimate) {
    Map<LeadingComponents, Pool> scores = new HashMap<>();
    estimate.scores().forEach((leading, refit) -> scores.put(leading, of(refit)));
    return new Pool(
        1,
        estimate.coefficients(),
        new double[0][],
        estimate.covariance(),
        estimate.freedom(),
        scores,
        estimate.goodness(),
        estimate.balanced() == null ? null : of(estimate.balanced()),
        estimate.averages().stream().map(PooledAverages::of).toList());
  }

  public Pool merge(Pool other) {
    int total = count + other.count;
    double[] gap = Matrices.difference(other.mean, mean);
    double share = (double) other.count / total;
    double[] merged = mean.clone();
    Matrices.addScaled(merged, share, gap);
    double[][] products = Tabulate.rows(gap.length, i -> Matrices.scaled(gap[i], gap));
    double[][] spread = Matrices.scaled((double) count * other.count / total, products);
    Stream.of(this, other)
        .filter(part -> part.count > 1)
        .forEach(part -> Matrices.addScaled(spread, 1, part.comoment));
    double[][] sum = Matrices.copy(covariances);
    Matrices.addScaled(sum, 1, other.covariances);
    Map<LeadingComponents, Pool> shared = new HashMap<>(scores);
    shared.keySet().retainAll(other.scores.keySet());
    shared.replaceAll((leading, pool) -> pool.merge(requireNonNull(other.scores.get(leading))));
    return new Pool(
        total,
        merged,
        spread,
        sum,
        freedom.mixed(other.freedom, share),
        shared,
        goodness == null || other.goodness == null ? null : goodness.mixed(other.goodness, share),
        balanced == null || other.balanced == null ? null : balanced.merge(other.balanced),
        IntStream.range(0, averages.size())
            .mapToObj(j -> averages.get(j).merge(other.averages.get(j)))
            .toList());
  }

  /** Returns the pool that does not depend on any reference level. */
  Pool invariant() {
    return balanced == null ? this : balanced;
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

  /** Returns the pooled value of a contrast at each of its points. */
  public Pooled[] evaluate(Contrast contrast) {
    double[] estimates = contrast.values(mean);
    double[] within = contrast.variances(covariances);
    double[] between = count == 1 ? new double[within.length] : contrast.variances(comoment);
    double completeDf = freedom.df(contrast);
    Pooled[] values = new Pooled[estimates.length];
    Arrays.setAll(
        values,
        g ->
            new Pooled(
                estimates[g],
                within[g] / count,
                between[g] / Math.max(count - 1, 1),
                count,
                completeDf));
    return values;
  }
}
