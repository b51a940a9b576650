package io.fregmice.latent;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Grid;
import io.fregmice.design.Designer;
import io.fregmice.design.Layout;
import io.fregmice.design.Sample;
import io.fregmice.draw.Bootstrap;
import io.fregmice.draw.Regressor;
import io.fregmice.draw.Turn;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.GlsLikelihood;
import io.fregmice.scatter.ReducedRank;
import io.fregmice.scatter.Scatter;
import io.fregmice.scatter.SparseRow;
import io.fregmice.scatter.SparseScatter;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What all streams share of a sparse variable: its components, as the observed points show them,
 * and the generalised least squares for mean functions that those make possible.
 */
public final class SparseCurves {
  /** The subjects from whom the rank is chosen. */
  private static final int ENOUGH = 2_000;

  private final Column observed;
  private final ReducedRank covariance;
  private final List<UnaryOperator<double[]>> decorrelators;
  private final double[][] basis;

  /** Each subject's B'V⁻¹B, a row after another. */
  private final double[][] grams;

  /** Finds the components about a mean that ignores them, then about the mean that they give. */
  public static SparseCurves of(Column observed, Designer designer, Cohort filled) {
    SparseCurves curves = independent(observed, designer);
    for (int round = 0; round < 2; round++) {
      int[] subjects = observed.observed();
      double[][] residuals =
          curves
              .means(new Regressor(designer))
              .fit(Turn.once(filled, subjects), unused -> observed)
              .residuals()
              .apply(subjects);
      List<SparseRow> rows =
          Arrays.stream(Grid.thinned(subjects.length, ENOUGH))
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
                  Arrays.stream(Matrices.transpose(there))
                      .map(decorrelators.get(i))
                      .toArray(double[][]::new),
                  there));
    }
  }

  public int rank() {
    return covariance.rank();
  }

  public Scatter.Source scatter() {
    return new SparseScatter(observed, covariance);
  }

  /** Returns the model of the mean, which looks at rows only where the variable is observed. */
  public Means.Source means(Regressor regressor) {
    return (turn, rows) -> {
      Bootstrap.Resample resample = turn.resample().among(i -> grams[i] != null);
      int[] subjects = resample.subjects();
      double[][] all = rows.apply(subjects).rows();
      double level = regressor.designer().layout().responseLevel();
      double[][] products = new double[subjects.length][];
      double squares = 0;
      double points = 0;
      for (int j = 0; j < subjects.length; j++) {
        SparseRow row = SparseRow.of(observed.rows()[subjects[j]], all[subjects[j]]);
        double[] values = Arrays.stream(row.values()).map(value -> value - level).toArray();
        double[] weighted = decorrelators.get(subjects[j]).apply(values);
        products[j] = Matrices.combineRows(weighted, Matrices.rows(basis, row.points()));
        squares += resample.counts()[j] * Matrices.dot(values, weighted);
        points += resample.counts()[j] * values.length;
      }
      Sample sample =
          Sample.of(
              regressor.designer().rows(turn.current(), subjects),
              resample.counts(),
              new double[0][]);
      return Means.of(
          regressor,
          regressor.fit(
              sample,
              new GlsLikelihood.Sums(Matrices.rows(grams, subjects), products, squares, points),
              turn.events()),
          turn,
          rows);
    };
  }
}
