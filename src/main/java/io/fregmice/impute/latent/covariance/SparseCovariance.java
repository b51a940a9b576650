package io.fregmice.impute.latent.covariance;

import io.fregmice.cohort.Column;
import io.fregmice.cohort.Resample;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The residuals of sparse curves, Φξ + σε for a {@link ReducedRank} Φ. Imputed points never feed
 * it.
 *
 * @param start the fit to all observed points, from which each resample's fit sets out
 */
public record SparseCovariance(Column observed, ReducedRank start)
    implements ResidualCovariance.Source {
  private static final int STEPS = 10;

  @Override
  public ResidualCovariance fit(Turn turn, Function<int[], double[][]> residuals, double edf) {
    Resample resample = turn.resample().among(i -> !observed.isWhollyMissing(i));
    double[][] all = residuals.apply(resample.rowIds());
    List<SparseRow> rows =
        IntStream.range(0, all.length)
            .mapToObj(j -> SparseRow.of(observed.rows()[resample.rowIds()[j]], all[j]))
            .toList();
    return new Fitted(
        start.scaledTo(rows, resample.counts()).refitted(rows, resample.counts(), STEPS));
  }

  private record Fitted(ReducedRank model) implements ResidualCovariance {
    @Override
    public Conditional given(Recipients recipients) {
      List<int[]> points = Arrays.stream(recipients.known()).map(SparseRow::pointsOf).toList();
      return new Scores(
          model,
          Matrices.transpose(model.components()),
          points,
          points.stream().map(model::information).toList());
    }

    /** Draws the scores given the known points, and then those points given the scores. */
    @Override
    public void sweepInPlace(
        double[] latents, double[] centre, RowIntervals intervals, Randomness random) {
      int[] points = intervals.known();
      Cholesky information = model.information(points);
      double sd = Math.sqrt(model.noise());
      double[] scores =
          model.scores(
              information,
              new SparseRow(
                  points, Matrices.entries(Matrices.difference(latents, centre), points)));
      Matrices.addScaled(scores, sd, information.solveUpper(random.normals(scores.length)));
      for (int t : intervals.inexact()) {
        latents[t] =
            intervals
                .at(t)
                .draw(centre[t] + Matrices.dot(model.components()[t], scores), sd, random);
      }
    }
  }

  /** Gaps are Φξ + σε, with ξ given the known points. The functions are Φ'. */
  private record Scores(
      ReducedRank model, double[][] functions, List<int[]> points, List<Cholesky> informations)
      implements ResidualCovariance.Conditional {
    @Override
    public double[][] means(double[][] known) {
      return Matrices.multiply(
          Tabulate.rows(
              known.length,
              i ->
                  model.scores(
                      informations.get(i),
                      new SparseRow(points.get(i), Matrices.entries(known[i], points.get(i))))),
          functions);
    }

    @Override
    public double[][] noise(int[] positions, IntFunction<Randomness> randoms) {
      return Tabulate.rows(
          positions,
          i ->
              atGaps(
                  i,
                  Math.sqrt(model.noise()),
                  informations.get(i).solveUpper(randoms.apply(i).normals(model.rank())),
                  randoms.apply(i).normals(functions[0].length)));
    }

    @Override
    public double[] covarianceTimes(int position, double[] vector) {
      double[] inGaps = atGaps(position, 1, new double[model.rank()], vector);
      return atGaps(
          position,
          model.noise(),
          informations.get(position).solve(Matrices.times(functions, inGaps)),
          inGaps);
    }

    /** Returns a multiple of Φξ + ε, and zero at the known points. */
    private double[] atGaps(int position, double factor, double[] scores, double[] pointwise) {
      double[] row =
          Matrices.scaled(factor, Matrices.sum(Matrices.combineRows(scores, functions), pointwise));
      for (int t : points.get(position)) {
        row[t] = 0;
      }
      return row;
    }
  }
}
