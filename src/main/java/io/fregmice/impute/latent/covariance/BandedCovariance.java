package io.fregmice.impute.latent.covariance;

import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.BandCholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The residuals of long curves, as smooth components and Markov noise: a {@link BandedNormal}.
 *
 * @param order how many points before it each point is regressed on, up to ORDER
 */
public record BandedCovariance(int points, int order) implements ResidualCovariance.Source {
  public static final int ORDER = BandCholesky.WIDTH;

  private static final int MOST_KNOTS = 32;
  private static final int ROWS_PER_KNOT = 8;
  private static final int POINTS_PER_KNOT = 4;

  /** Residual rows made at a time, so that they stay in cache. */
  private static final int BATCH = 16;

  @Override
  public ResidualCovariance fit(Turn turn, Function<int[], double[][]> residuals, double edf) {
    int[] rowIds = turn.resample().rowIds();
    int knots =
        Math.min(MOST_KNOTS, Math.min(rowIds.length / ROWS_PER_KNOT, points / POINTS_PER_KNOT));
    BandSums sums = new BandSums(Knots.of(Math.max(2, knots), points), Math.min(order, points - 1));
    for (int from = 0; from < rowIds.length; from += BATCH) {
      int to = Math.min(rowIds.length, from + BATCH);
      sums.add(
          residuals.apply(Arrays.copyOfRange(rowIds, from, to)),
          Arrays.copyOfRange(turn.resample().counts(), from, to));
    }
    return new Fitted(sums.mean(), BandedNormal.of(sums.standardised(edf)));
  }

  static final class Fitted implements ResidualCovariance {
    private final double[] mean;
    private final BandedNormal normal;
    private final BandedSweep sweep;
    private @Nullable BandedHole blank;

    Fitted(double[] mean, BandedNormal normal) {
      this.mean = mean;
      this.normal = normal;
      sweep = new BandedSweep(normal);
    }

    @Override
    public void sweepInPlace(
        double[] latents, double[] centre, RowIntervals intervals, Randomness random) {
      sweep.inPlace(latents, Matrices.sum(centre, mean), intervals, random);
    }

    @Override
    public Conditional given(Recipients recipients) {
      List<BandedHole> holes = new ArrayList<>();
      for (int i = 0; i < recipients.size(); i++) {
        if (!recipients.isBlank(i)) {
          holes.add(new BandedHole(normal, recipients.known()[i]));
        } else {
          blank = blank == null ? new BandedHole(normal, recipients.known()[i]) : blank;
          holes.add(blank);
        }
      }
      return new Conditional() {
        /** Blank rows share a covariance, and often the vector too. */
        private final IdentityHashMap<double[], double[]> products = new IdentityHashMap<>();

        @Override
        public double[][] means(double[][] known) {
          return Tabulate.rows(
              known.length,
              i ->
                  recipients.isBlank(i)
                      ? mean
                      : Matrices.sum(mean, holes.get(i).mean(known[i], mean)));
        }

        @Override
        public double[][] noise(int[] positions, IntFunction<Randomness> randoms) {
          return Tabulate.rows(positions, i -> holes.get(i).noise(randoms.apply(i)));
        }

        @Override
        public double[] covarianceTimes(int position, double[] vector) {
          return recipients.isBlank(position)
              ? products.computeIfAbsent(vector, holes.get(position)::covarianceTimes)
              : holes.get(position).covarianceTimes(vector);
        }
      };
    }
  }
}
