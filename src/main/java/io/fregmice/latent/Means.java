package io.fregmice.latent;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.design.Sample;
import io.fregmice.draw.Regressor;
import io.fregmice.draw.Turn;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Fit;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * A fitted mean of latent rows.
 *
 * @param of gives new arrays for some subjects of a data set
 * @param residuals gives the rows, new too, from which their scatter is estimated
 */
public record Means(
    BiFunction<Cohort, int[], double[][]> of, Function<int[], double[][]> residuals, double edf) {
  /** The model of one variable's mean in one stream. */
  public interface Source {
    /**
     * Fits the turn's resample. The function gives a column that has at least some subjects' rows.
     */
    Means fit(Turn turn, Function<int[], Column> rows);
  }

  /** A penalised regression of whole rows. */
  public static Source regression(Regressor regressor) {
    return (turn, rows) -> {
      int[] sampled = turn.resample().subjects();
      Sample sample =
          regressor
              .designer()
              .sample(turn.current().with(rows.apply(sampled)), sampled, turn.resample().counts());
      return of(regressor, regressor.fit(sample, turn.events()), turn, rows);
    };
  }

  static Means of(Regressor regressor, Fit fit, Turn turn, Function<int[], Column> rows) {
    return new Means(
        (data, subjects) -> regressor.predict(fit, data, subjects),
        subjects ->
            Matrices.subtractFromInPlace(
                Matrices.rows(rows.apply(subjects).rows(), subjects),
                regressor.predict(fit, turn.current(), subjects)),
        fit.subjectEdf());
  }

  /**
   * The zero mean of latent values whose margin holds the regression. They must be standard normal
   * for that regression to stay true, so only their correlation is taken from the sample.
   */
  public static Means standard(Turn turn, Function<int[], Column> rows) {
    int[] sampled = turn.resample().subjects();
    double[][] sample = Matrices.rows(rows.apply(sampled).rows(), sampled);
    double[] centre = Matrices.meanRow(sample, turn.resample().counts());
    double[] variances =
        Matrices.meanRow(
            Arrays.stream(sample)
                .map(row -> pointwise(row, t -> (row[t] - centre[t]) * (row[t] - centre[t])))
                .toArray(double[][]::new),
            turn.resample().counts());
    double[] scales =
        pointwise(centre, t -> variances[t] > 1e-12 ? 1 / Math.sqrt(variances[t]) : 0);
    return new Means(
        (data, subjects) -> new double[subjects.length][centre.length],
        subjects ->
            Arrays.stream(Matrices.rows(rows.apply(subjects).rows(), subjects))
                .map(row -> pointwise(row, t -> (row[t] - centre[t]) * scales[t]))
                .toArray(double[][]::new),
        0);
  }

  /** The same for sparse curves, whose imputed points must not set the scale. */
  public static Means zero(Turn turn, Function<int[], Column> rows) {
    int points = rows.apply(new int[0]).width();
    return new Means(
        (data, subjects) -> new double[subjects.length][points],
        subjects -> Matrices.copy(Matrices.rows(rows.apply(subjects).rows(), subjects)),
        0);
  }

  private static double[] pointwise(double[] like, IntToDoubleFunction value) {
    double[] row = new double[like.length];
    Arrays.setAll(row, value);
    return row;
  }
}
