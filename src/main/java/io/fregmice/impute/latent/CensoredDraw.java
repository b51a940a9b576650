package io.fregmice.impute.latent;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Censored;
import io.fregmice.impute.draw.Evidence;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.latent.margin.Interval;
import io.fregmice.impute.latent.margin.Margin;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import org.jspecify.annotations.Nullable;

/**
 * Draws values that lie past a limit, given the rest of their rows, from the fitted normal
 * distribution truncated there (Chib 1992; Geweke 1991). With evidence from the response, that draw
 * is a Metropolis proposal. A curve's comes from Gibbs sweeps, and is taken as independent of the
 * last.
 */
record CensoredDraw(LatentFit fit, Recipients recipients, @Nullable Evidence evidence) {
  private static final int SWEEPS = 8;
  private static final int PROPOSALS = 4;

  /** Returns every recipient's current row, with new values at its censored points. */
  double[][] moved(Randomness random) {
    int[] rowIds = recipients.rowIds();
    double[][] values =
        Matrices.rows(fit.turn().current().column(fit.model().observed.name()).rows(), rowIds);
    int[] censored = Tabulate.where(rowIds.length, i -> !recipients.censored()[i].isEmpty());
    for (int[] wave :
        evidence == null
            ? new int[][] {Ordering.all(censored.length)}
            : evidence.waves(Ordering.pick(rowIds, censored))) {
      move(Ordering.pick(censored, wave), values, random);
    }
    return values;
  }

  private void move(int[] positions, double[][] values, Randomness random) {
    int[] rowIds = Ordering.pick(recipients.rowIds(), positions);
    double[][] centres = fit.means().of().apply(fit.turn().current(), rowIds);
    if (fit.model().structure != null) {
      Matrices.addScaled(centres, 1, Matrices.rows(fit.parts(), rowIds));
    }
    double[][] latents = Tabulate.rows(rowIds, fit.rows()::row);
    double[] weights = weighed(rowIds, Matrices.rows(values, positions));
    for (int round = 0; round < (evidence == null ? 1 : PROPOSALS); round++) {
      double[][] candidates = Matrices.copy(latents);
      double[][] proposed =
          Tabulate.rows(
              positions.length,
              j ->
                  proposal(
                      positions[j],
                      values[positions[j]],
                      candidates[j],
                      centres[j],
                      random.fork()));
      double[] theirs = weighed(rowIds, proposed);
      for (int j = 0; j < positions.length; j++) {
        if (Math.log(random.openUniform()) < theirs[j] - weights[j]
            || weights[j] == Double.NEGATIVE_INFINITY) {
          values[positions[j]] = proposed[j];
          latents[j] = candidates[j];
          weights[j] = theirs[j];
        }
      }
    }
    weighed(rowIds, Matrices.rows(values, positions));
  }

  private double[] weighed(int[] rowIds, double[][] rows) {
    return evidence == null ? new double[rowIds.length] : evidence.weigh(rowIds, rows);
  }

  /** Sweeps a latent row in place, and returns its values. */
  private double[] proposal(
      int position, double[] current, double[] latents, double[] centre, Randomness random) {
    Censored censored = recipients.censored()[position];
    Margin margin = fit.rows().margins.of(recipients.rowIds()[position]);
    Bounds support = fit.model().support;
    @Nullable Interval[] intervals = new Interval[latents.length];
    for (int j = 0; j < censored.points().length; j++) {
      int t = censored.points()[j];
      double limit = margin.interval(t, 0, Censored.limit(censored.within()[j])).lower();
      boolean above = Double.isFinite(censored.within()[j].min());
      double bound = above ? support.max() : support.min();
      // A Box–Cox transform never reaches its bound, and gives that the limit's own latent value.
      double end = Double.isFinite(bound) ? margin.interval(t, 0, bound).lower() : limit;
      intervals[t] =
          above
              ? new Interval(limit, end > limit ? end : Double.POSITIVE_INFINITY)
              : new Interval(end < limit ? end : Double.NEGATIVE_INFINITY, limit);
    }
    for (int sweep = 0; sweep < (censored.points().length == 1 ? 1 : SWEEPS); sweep++) {
      fit.covariance().sweepInPlace(latents, centre, RowIntervals.of(intervals), random);
    }
    double[] values = current.clone();
    for (int j = 0; j < censored.points().length; j++) {
      int t = censored.points()[j];
      values[t] = censored.within()[j].clamp(support.clamp(margin.value(t, 0, latents[t])));
    }
    return values;
  }
}
