package io.fregmice.impute.latent;

import io.fregmice.cohort.Column;
import io.fregmice.impute.latent.margin.Margin;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.probability.Randomness;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * First latent values for a curve that tells only intervals. Gibbs sampling learns how smooth they
 * are very slowly, so they start from a Markov chain whose neighbours differ as much as the data's.
 */
final class MarkovStart {
  private static final int PAIRS = 3_000;
  private static final int HALVINGS = 7;
  private static final int SWEEPS = 20;

  /** The greatest correlation tried, on Fisher's scale. */
  private static final double STRONGEST = 3.5;

  private MarkovStart() {}

  static void apply(LatentRows rows, Column observed, int[] rowIds, Randomness random) {
    double rho = correlation(rows, observed, rowIds, random);
    double edgeSd = Math.sqrt(1 - rho * rho);
    double innerSd = edgeSd / Math.sqrt(1 + rho * rho);
    double innerSlope = rho / (1 + rho * rho);
    int last = observed.width() - 1;
    for (int rowId : rowIds) {
      RowIntervals intervals = rows.intervals(rowId);
      int[] points = intervals.inexact();
      double[] row = rows.row(rowId);
      Randomness own = random.fork();
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int t : points) {
          row[t] =
              t == 0 || t == last
                  ? intervals.at(t).draw(rho * row[t == 0 ? 1 : last - 1], edgeSd, own)
                  : intervals.at(t).draw(innerSlope * (row[t - 1] + row[t + 1]), innerSd, own);
        }
      }
      rows.replace(rowId, row);
    }
  }

  /** Finds by bisection the ρ at which simulated neighbours' ranks differ as observed ones do. */
  private static double correlation(
      LatentRows rows, Column observed, int[] rowIds, Randomness random) {
    Margin margin = rows.margins.margin();
    List<DoubleUnaryOperator> excesses = new ArrayList<>();
    for (int tries = 0; tries < 4 * PAIRS && excesses.size() < PAIRS; tries++) {
      int rowId = rowIds[random.below(rowIds.length)];
      int t = random.below(observed.width() - 1);
      double[] row = observed.rows()[rowId];
      if (!Double.isNaN(row[t] + row[t + 1])) {
        double[] mean = rows.margins.means().apply(rowId);
        double seen =
            margin.interval(t, mean[t], row[t]).midRank()
                - margin.interval(t + 1, mean[t + 1], row[t + 1]).midRank();
        double first = random.normal();
        double step = random.normal();
        double rank = rank(margin, t, mean[t], first);
        excesses.add(
            rho ->
                Math.pow(
                        rank
                            - rank(
                                margin,
                                t + 1,
                                mean[t + 1],
                                rho * first + Math.sqrt(1 - rho * rho) * step),
                        2)
                    - seen * seen);
      }
    }
    double low = 0;
    double high = STRONGEST;
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = (low + high) / 2;
      double rho = Math.tanh(middle);
      if (excesses.stream().mapToDouble(excess -> excess.applyAsDouble(rho)).sum() > 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.tanh((low + high) / 2);
  }

  private static double rank(Margin margin, int t, double mean, double latent) {
    return margin.interval(t, mean, margin.value(t, mean, latent)).midRank();
  }
}
