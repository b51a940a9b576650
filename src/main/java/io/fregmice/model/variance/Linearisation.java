package io.fregmice.model.variance;

import io.fregmice.cohort.Survey;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The variance of a total under a survey's design (Binder 1983): Σ_h n_h/(n_h − 1) Σ (u − ū_h)(u −
 * ū_h)', over the totals u of the n_h PSUs of each stratum. A PSU without rows has u = 0. One that
 * is alone in its stratum is measured from the mean of all.
 */
final class Linearisation {
  private final Survey survey;
  private final int[] sizes;

  /** The rows of each PSU that has any. */
  final int[][] members;

  Linearisation(Survey survey) {
    this.survey = survey;
    sizes = survey.stratumSizes();
    members = survey.psus().members();
  }

  /** Returns the covariance of the sum of some rows. */
  double[][] of(double[][] rows) {
    return of(
        rows[0].length,
        sink ->
            sink.accept(
                Tabulate.rows(
                    members,
                    own ->
                        Matrices.combineRows(
                            Matrices.filled(own.length, 1), Matrices.rows(rows, own))),
                Ordering.all(members.length)));
  }

  /** The same from the PSUs' totals, which come in batches, with their numbers. */
  double[][] of(int width, Consumer<BiConsumer<double[][], int[]>> source) {
    double[][] sum = new double[width][width];
    double[][] totals = new double[sizes.length][width];
    source.accept(
        (batch, psus) -> {
          double[] factors = new double[batch.length];
          for (int g = 0; g < batch.length; g++) {
            int stratum = survey.stratumOf()[survey.psuOf()[members[psus[g]][0]]];
            Matrices.addScaled(totals[stratum], 1, batch[g]);
            factors[g] = sizes[stratum] > 1 ? sizes[stratum] / (sizes[stratum] - 1.0) : 0;
          }
          Matrices.addLowerGram(sum, batch, factors);
        });
    double[] mean =
        Matrices.scaled(
            1.0 / survey.stratumOf().length,
            Matrices.combineRows(Matrices.filled(totals.length, 1), totals));
    Matrices.addLowerGram(
        sum,
        Tabulate.rows(
            sizes.length, h -> sizes[h] > 1 ? totals[h] : Matrices.difference(totals[h], mean)),
        Tabulate.values(sizes.length, h -> sizes[h] > 1 ? -1 / (sizes[h] - 1.0) : 1));
    return Matrices.mirrorLowerInPlace(sum);
  }
}
