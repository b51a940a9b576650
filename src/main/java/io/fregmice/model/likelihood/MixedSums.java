package io.fregmice.model.likelihood;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.model.random.Dependence;
import io.fregmice.model.random.RandomDesign;
import io.fregmice.model.random.RestrictedLikelihood;
import java.util.Arrays;

/** The sums over a sample's rows from which its mixed model is fitted at each point. */
public final class MixedSums {
  private final Sample sample;
  private final RandomDesign random;

  /** Z'D and D'D. */
  private final double[][] designTotals;

  private final double[][] gram;

  /** For each point: Z'y, D'y and y'y. */
  private final double[][] totals;

  private final double[][] products;
  private final double[] squares;

  public MixedSums(Sample sample, RandomDesign random) {
    this.sample = sample;
    this.random = random;
    double[][] design = sample.matrix();
    designTotals = random.totals(design);
    gram = Matrices.gram(design);
    double[] ownSquares = new double[sample.points()];
    double[] level = Matrices.filled(sample.points(), sample.projection().level());
    double[][] byEffect = new double[random.size()][level.length];
    double[][] byColumn = new double[gram.length][level.length];
    sample.forEachPiece(
        (piece, rows) -> {
          for (int i = 0; i < rows.length; i++) {
            double[] row = Matrices.difference(piece.responses()[i], level);
            random.addRow(byEffect, rows[i], row);
            for (int a = 0; a < byColumn.length; a++) {
              Matrices.addScaled(byColumn[a], design[rows[i]][a], row);
            }
            Matrices.addProduct(ownSquares, row, row);
          }
        });
    squares = ownSquares;
    totals = Matrices.transpose(byEffect);
    products = Matrices.transpose(byColumn);
  }

  public int points() {
    return squares.length;
  }

  /** Returns the likelihood at a point, under a penalty on the design's columns. */
  public RestrictedLikelihood at(int t, double[] penalty) {
    double freedom =
        Math.max(
            1, sample.counts().length - Arrays.stream(penalty).filter(entry -> entry == 0).count());
    int width = gram.length;
    if (!sample.design().alongGrid().isEmpty()) {
      double[][] there = sample.design().at(t);
      double[][] rows =
          Tabulate.rows(
              there.length,
              i -> appended(there[i], sample.responses()[i][t] - sample.projection().level()));
      return new RestrictedLikelihood(
          random, random.totals(rows), Matrices.gram(rows), penalty, freedom);
    }
    return new RestrictedLikelihood(
        random,
        Tabulate.rows(width + 1, a -> a < width ? designTotals[a] : totals[t]),
        Tabulate.rows(
            width + 1,
            a -> a < width ? appended(gram[a], products[t][a]) : appended(products[t], squares[t])),
        penalty,
        freedom);
  }

  private static double[] appended(double[] row, double last) {
    double[] longer = Arrays.copyOf(row, row.length + 1);
    longer[row.length] = last;
    return longer;
  }

  /**
   * Returns the sums of generalised least squares for D ⊗ B: the information is Σ_t (B_t B_t') ⊗
   * D'V(t)⁻¹D.
   */
  Sums generalised(Dependence dependence, Basis basis) {
    int width = gram.length;
    double[][] information = new double[points()][];
    double[][] scores = new double[points()][];
    double deviance = 0;
    for (int t = 0; t < points(); t++) {
      double[][] all =
          Matrices.scaled(
              basis.weights()[t], at(t, new double[width]).at(dependence.thetas()[t]).products());
      information[t] = ColumnPairs.packed(Arrays.copyOf(all, width));
      scores[t] = Arrays.copyOf(all[width], width);
      deviance += all[width][width];
    }
    return new Sums(
        deviance,
        Matrices.flatten(Matrices.multiply(basis.functions(), scores)),
        new KroneckerDesign(sample.design(), basis).spread(information),
        (double) sample.counts().length * points());
  }
}
