package io.fregmice.impute.latent;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.effects.LevelEffects;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.fit.Parameters;
import io.fregmice.model.likelihood.Sample;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A fitted mean of latent rows.
 *
 * @param of gives new arrays for some rows of a data set
 * @param residuals gives the rows, new too, from which their scatter is estimated
 */
public record Means(
    BiFunction<Cohort, int[], double[][]> of, Function<int[], double[][]> residuals, double edf) {
  /** The model of one variable's mean in one stream. */
  public interface Source {
    /** Fits the turn's resample. The function gives a column that has at least some rows. */
    Means fit(Turn turn, Function<int[], Column> rows);
  }

  /** A penalised regression of whole rows. */
  public static Source regression(Regressor regressor) {
    return (turn, rows) -> {
      int[] sampled = turn.resample().rowIds();
      Sample sample =
          regressor.designer().sample(turn.current().with(rows.apply(sampled)), turn.resample());
      return of(regressor, regressor.fit(sample, turn), turn, rows);
    };
  }

  static Means of(Regressor regressor, Parameters fit, Turn turn, Function<int[], Column> rows) {
    return new Means(
        (data, rowIds) -> regressor.predict(fit, data, rowIds),
        rowIds ->
            Matrices.subtractFromInPlace(
                Matrices.rows(rows.apply(rowIds).rows(), rowIds),
                regressor.predict(fit, turn.current(), rowIds)),
        fit.edf());
  }

  /** Returns the mean of the latent values over each row's own SD. */
  Means over(double[] sds) {
    BiFunction<double[][], int[], double[][]> divided =
        (rows, rowIds) ->
            Tabulate.rows(rows.length, j -> Matrices.scaled(1 / sds[rowIds[j]], rows[j]));
    return new Means(
        (data, rowIds) -> divided.apply(of.apply(data, rowIds), rowIds),
        rowIds -> divided.apply(residuals.apply(rowIds), rowIds),
        edf);
  }

  /** Returns the mean with random effects in it, whose residuals are in these data. */
  Means plus(LevelEffects.Drawn effects, Cohort current) {
    return new Means(
        (data, rowIds) -> effects.addInPlace(of.apply(data, rowIds), 1, data, rowIds),
        rowIds -> effects.addInPlace(residuals.apply(rowIds), -1, current, rowIds),
        1);
  }

  /**
   * The zero mean of latent values whose margin holds the regression. They must be standard normal
   * for that regression to stay true, so only their correlation is taken from the sample.
   */
  public static Means standard(Turn turn, Function<int[], Column> rows) {
    int[] sampled = turn.resample().rowIds();
    double[][] sample = Matrices.rows(rows.apply(sampled).rows(), sampled);
    double[] centre = Matrices.meanRow(sample, turn.resample().counts());
    double[] squares = new double[centre.length];
    for (int i = 0; i < sample.length; i++) {
      addSquares(squares, turn.resample().counts()[i], sample[i], centre);
    }
    double total = Matrices.sum(turn.resample().counts());
    double[] scales =
        Arrays.stream(squares)
            .map(sum -> sum > 1e-12 * total ? Math.sqrt(total / sum) : 0)
            .toArray();
    return new Means(
        (data, rowIds) -> Matrices.zeros(rowIds.length, centre.length),
        rowIds ->
            Tabulate.rows(
                Matrices.rows(rows.apply(rowIds).rows(), rowIds),
                row -> standardised(row, centre, scales)),
        0);
  }

  private static void addSquares(double[] squares, double count, double[] row, double[] centre) {
    for (int t = 0; t < squares.length; t++) {
      squares[t] += count * (row[t] - centre[t]) * (row[t] - centre[t]);
    }
  }

  private static double[] standardised(double[] row, double[] centre, double[] scales) {
    double[] standardised = new double[row.length];
    for (int t = 0; t < row.length; t++) {
      standardised[t] = (row[t] - centre[t]) * scales[t];
    }
    return standardised;
  }

  /** The same for sparse curves, whose imputed points must not set the scale. */
  public static Means zero(Turn turn, Function<int[], Column> rows) {
    int points = rows.apply(new int[0]).width();
    return new Means(
        (data, rowIds) -> new double[rowIds.length][points],
        rowIds -> Matrices.copy(Matrices.rows(rows.apply(rowIds).rows(), rowIds)),
        0);
  }
}
