package io.fregmice.infer;

import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.means.Averages;
import java.io.Serializable;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/**
 * Rubin's rules for each of a contrast's {@link Averages}.
 *
 * @param mean the mean of each part over the fits
 * @param squares Σ (estimate − mean)²
 */
public record PooledAverages(int count, Averages mean, double[][] squares) implements Serializable {
  static PooledAverages of(Averages one) {
    return new PooledAverages(1, one, new double[one.dfs().length][one.estimates()[0].length]);
  }

  PooledAverages merge(PooledAverages other) {
    int total = count + other.count;
    BinaryOperator<double[]> mixed =
        (own, theirs) ->
            Tabulate.values(
                own.length,
                g ->
                    own[g] == theirs[g]
                        ? own[g]
                        : own[g] + (theirs[g] - own[g]) * other.count / total);
    BinaryOperator<double[][]> rows =
        (own, theirs) -> Tabulate.rows(own.length, r -> mixed.apply(own[r], theirs[r]));
    return new PooledAverages(
        total,
        new Averages(
            rows.apply(mean.estimates(), other.mean.estimates()),
            rows.apply(mean.variances(), other.mean.variances()),
            mixed.apply(mean.dfs(), other.mean.dfs()),
            IntStream.range(0, squares.length)
                .mapToObj(r -> rows.apply(mean.slopes()[r], other.mean.slopes()[r]))
                .toArray(double[][][]::new)),
        Tabulate.rows(
            squares.length,
            r ->
                Tabulate.values(
                    squares[r].length,
                    g ->
                        squares[r][g]
                            + other.squares[r][g]
                            + Math.pow(other.mean.estimates()[r][g] - mean.estimates()[r][g], 2)
                                * count
                                * other.count
                                / total)));
  }

  /**
   * Returns a row at each point. One that some fit could not give has the estimate NaN, and no
   * variance.
   */
  Pooled[] row(int r) {
    return IntStream.range(0, squares[r].length)
        .mapToObj(
            g ->
                Double.isNaN(mean.estimates()[r][g])
                    ? new Pooled(Double.NaN, 0, 0, count, 1)
                    : new Pooled(
                        mean.estimates()[r][g],
                        mean.variances()[r][g],
                        squares[r][g] / Math.max(count - 1, 1),
                        count,
                        mean.dfs()[r]))
        .toArray(Pooled[]::new);
  }
}
