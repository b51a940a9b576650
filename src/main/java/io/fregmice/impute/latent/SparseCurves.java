package io.fregmice.impute.latent;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Resample;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.covariance.ReducedRank;
import io.fregmice.impute.latent.covariance.ResidualCovariance;
import io.fregmice.impute.latent.covariance.SparseCovariance;
import io.fregmice.impute.latent.covariance.SparseRow;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.likelihood.FollowUp;
import io.fregmice.model.likelihood.LeastSquares;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What all streams share of a sparse variable: its components, as the observed points show them,
 * and the generalised least squares for mean functions that those make possible.
 */
public final class SparseCurves {
  /** The rows from which the rank is chosen. */
  private static final int ENOUGH = 2_000;

  private final Column observed;
  private final ReducedRank covariance;
  private final List<UnaryOperator<double[]>> decorrelators;
  private final double[][] basis;

  /** Each row's B'V⁻¹B, a row after another. */
  private final double[][] grams;

  /** Finds the components about a mean that ignores them, then about the mean that they give. */
  public static SparseCurves of(Column observed, Designer designer, Cohort filled) {
    SparseCurves curves = independent(observed, designer);
    for (int round = 0; round < 2; round++) {
      int[] rowIds = observed.observed();
      double[][] residuals =
          curves
              .means(new Regressor(designer))
              .fit(Turn.once(filled, rowIds), unused -> observed)
              .residuals()
              .apply(rowIds);
      List<SparseRow> rows =
          Arrays.stream(Grid.thinned(rowIds.length, ENOUGH))
              .mapToObj(j -> SparseRow.of(residuals[j], residuals[j]))
              .toList();
      curves =
          new SparseCurves(
              observed, designer.layout(), ReducedRank.choose(observed.variable().grid(), rows));
    }
    return curves;
  }

  /** Takes a curve's points as independent, for a rough mean. */
  public static SparseCurves independent(Column observed, Designer designer) {
    int points = observed.width();
    return new SparseCurves(
        observed,
        designer.layout(),
        new ReducedRank(new double[points][1], new double[points][1], 1));
  }

  private SparseCurves(Column observed, Layout layout, ReducedRank covariance) {
    this.observed = observed;
    this.covariance = covariance;
    basis = layout.basis().values();
    decorrelators =
        Arrays.stream(observed.rows())
            .map(row -> covariance.decorrelator(SparseRow.pointsOf(row)))
            .toList();
    grams = new double[decorrelators.size()][];
    for (int i : observed.observed()) {
      double[][] there = Matrices.rows(basis, SparseRow.pointsOf(observed.rows()[i]));
      grams[i] =
          Matrices.flatten(
              Matrices.multiply(
                  Tabulate.rows(Matrices.transpose(there), decorrelators.get(i)), there));
    }
  }

  public int rank() {
    return covariance.rank();
  }

  public ResidualCovariance.Source residuals() {
    return new SparseCovariance(observed, covariance);
  }

  /** Returns the model of the mean, which looks at rows only where the variable is observed. */
  public Means.Source means(Regressor regressor) {
    return (turn, rows) -> {
      Resample resample = turn.resample().among(i -> grams[i] != null);
      int[] rowIds = resample.rowIds();
      double[][] all = rows.apply(rowIds).rows();
      double level = regressor.designer().layout().responseLevel();
      double[][] products = new double[rowIds.length][];
      double squares = 0;
      double points = 0;
      for (int j = 0; j < rowIds.length; j++) {
        SparseRow row = SparseRow.of(observed.rows()[rowIds[j]], all[rowIds[j]]);
        double[] values = Arrays.stream(row.values()).map(value -> value - level).toArray();
        double[] weighted = decorrelators.get(rowIds[j]).apply(values);
        products[j] = Matrices.combineRows(weighted, Matrices.rows(basis, row.points()));
        squares += resample.counts()[j] * Matrices.dot(values, weighted);
        points += resample.counts()[j] * values.length;
      }
      Sample sample =
          new Sample(
              regressor.designer().design(turn.current(), rowIds),
              resample.counts(),
              Matrices.rows(all, rowIds),
              FollowUp.of(new double[rowIds.length]),
              null,
              null);
      LeastSquares.OwnPoints own =
          new LeastSquares.OwnPoints(Matrices.rows(grams, rowIds), products, squares, points);
      return Means.of(regressor, regressor.fit(0, sample, own, turn.events()), turn, rows);
    };
  }
}
