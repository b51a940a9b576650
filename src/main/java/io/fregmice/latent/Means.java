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
    double[] squares = new double[centre.length];
    for (int i = 0; i < sample.length; i++) {
      double[] centred = Matrices.difference(sample[i], centre);
      Matrices.addProduct(squares, Matrices.scaled(turn.resample().counts()[i], centred), centred);
    }
    double total = Matrices.sum(turn.resample().counts());
    double[] scales =
        Arrays.stream(squares)
            .map(sum -> sum > 1e-12 * total ? Math.sqrt(total / sum) : 0)
            .toArray();
    return new Means(
        (data, subjects) -> new double[subjects.length][centre.length],
        subjects ->
            Arrays.stream(Matrices.rows(rows.apply(subjects).rows(), subjects))
                .map(row -> Matrices.product(Matrices.difference(row, centre), scales))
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
}
