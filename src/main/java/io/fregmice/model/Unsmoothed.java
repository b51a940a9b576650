package io.fregmice.model;

import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Basis;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.fit.Criterion;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.KroneckerDesign;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A curve's coefficients fitted at each point alone, by one Newton step from a smooth fit. That is
 * exact for least squares. Both estimates are sums over the same rows, so the error of their
 * difference is the sum of the differences of each row's influence.
 */
final class Unsmoothed {
  /** The rows from which that error is taken, as a share of the unsmoothed estimate's. */
  private static final int INFLUENCE_ROWS = 300;

  /** A difference is real beyond this two-sided tail area: 4 standard errors, for many rows. */
  private static final double REAL = 6.3e-5;

  /** On a long grid, the chance that any point passes by accident. */
  private static final double ANY_POINT = 0.01;

  /** A difference is large beyond so many of the estimate's standard errors. */
  private static final double LARGE = 0.5;

  /** Where binary or count values vary less than this share of their model's, few events occur. */
  private static final double FEW_EVENTS = 0.3;

  private static final int FEWEST_OBSERVED = 10;

  private final Fit fit;

  /** The places, among the fit's columns, of those that no block penalises. */
  private final int[] examined;

  /** A row for each of those. The errors are zero where nothing can be judged. */
  private final double[][] estimates;

  private final double[][] rowErrors;
  private final double[][] subjectErrors;
  private final double[] critical;

  /**
   * For a few rows: their influence on each examined column, and their scores in the smooth fit.
   */
  private final double[][][] influences;

  private final double[][] scores;

  /** The SD of the residuals at each point. */
  final double[] residualSds;

  /**
   * Takes the share of the rows that is observed at each point. The rest were filled in smoothly.
   */
  Unsmoothed(Fit fit, Structure structure, double[] shares) {
    this.fit = fit;
    int points = fit.layout.basis().points();
    examined = Tabulate.where(fit.kept.length, a -> fit.layout.roughness(fit.kept[a]) == 0);
    int[] few = Grid.thinned(structure.size(), INFLUENCE_ROWS);
    double[][] smooth = functions(fit.optimum);
    double[][] means = fit.means(fit.optimum.solution.coefficients());
    estimates = Matrices.copy(Matrices.rows(smooth, examined));
    rowErrors = new double[examined.length][points];
    subjectErrors = new double[examined.length][points];
    influences = new double[examined.length][few.length][points];
    residualSds = new double[points];
    double[][] residuals = new double[few.length][points];
    Moments freedom = new Moments(examined.length);
    boolean same =
        fit.layout.responseModel().isLeastSquares() && fit.sample.design().alongGrid().isEmpty();
    Point point = null;
    for (int t = 0; t < points; t++) {
      double[] mean = Matrices.column(means, t);
      if (point == null || !same) {
        point = new Point(t, mean);
        freedom.add(Tabulate.values(point.gains, Unsmoothed::freedom));
      }
      if (point.factor.isDefinite() && shares[t] * structure.size() >= FEWEST_OBSERVED) {
        double[] own =
            point.step(
                t,
                Matrices.column(smooth, t),
                Matrices.difference(Matrices.column(fit.sample.responses(), t), mean));
        residualSds[t] = Math.sqrt(Matrices.dot(own, own) / own.length);
        for (int i = 0; i < few.length; i++) {
          residuals[i][t] = own[few[i]];
        }
        for (int e = 0; e < examined.length; e++) {
          double[] influence = Matrices.product(point.gains[e], own);
          for (int i = 0; i < few.length; i++) {
            influences[e][i][t] = influence[few[i]];
          }
          // Filled rows repeat the observed ones' error, and show none of it.
          rowErrors[e][t] = point.error(e, influence) / shares[t];
          subjectErrors[e][t] =
              structure.repeats() ? clustered(influence, structure) : rowErrors[e][t];
        }
      }
    }
    // Where all curves agree, as at a point that they were aligned at, there is only rounding.
    double largest = Arrays.stream(residualSds).max().orElse(0);
    for (int t : Tabulate.where(points, g -> residualSds[g] <= 1e-6 * largest)) {
      residualSds[t] = 0;
      Arrays.stream(rowErrors).forEach(row -> row[t] = 0);
    }
    double tail = Math.min(REAL, ANY_POINT / (points * examined.length));
    critical =
        Tabulate.values(
            freedom.means().length,
            e ->
                TDistribution.of(freedom.mean(e) > 1 ? freedom.mean(e) : 1)
                    .inverseSurvivalProbability(tail / 2));
    scores = scores(few, residuals);
  }

  /** The equations at one point. */
  private final class Point {
    final double[][] design;
    final double[] weights;
    final double[] penalty;
    final Cholesky factor;

    /** The examined rows of (D'WD + S)⁻¹D', and the diagonal of that inverse. */
    final double[][] gains;

    final double[] variances;

    Point(int t, double[] means) {
      design = fit.sample.design().at(t);
      weights = Arrays.stream(means).map(fit.layout.link()::weight).toArray();
      penalty = Arrays.copyOf(fit.optimum.penalty, fit.kept.length);
      factor = Cholesky.of(Matrices.gram(design, weights), penalty);
      double[][] inverse =
          factor.isDefinite()
              ? Matrices.rows(factor.inverse(), examined)
              : new double[examined.length][penalty.length];
      gains = Tabulate.rows(inverse, row -> Matrices.times(design, row));
      variances = Tabulate.values(examined.length, e -> inverse[e][examined[e]]);
    }

    /** Moves the estimates at t, and returns the residuals that are left. */
    double[] step(int t, double[] smooth, double[] residuals) {
      double[] step =
          factor.solve(
              Matrices.difference(
                  Matrices.combineRows(residuals, design), Matrices.product(penalty, smooth)));
      for (int e = 0; e < examined.length; e++) {
        estimates[e][t] += step[examined[e]];
      }
      return Matrices.difference(
          residuals, Matrices.product(weights, Matrices.times(design, step)));
    }

    double error(int e, double[] influence) {
      double variance =
          Matrices.dot(influence, influence)
              * design.length
              / Math.max(1, design.length - fit.edf());
      return fit.layout.responseModel().isLeastSquares() || variance > FEW_EVENTS * variances[e]
          ? Math.sqrt(variance)
          : 0;
    }
  }

  /** Satterthwaite's (Σ g²)²/Σ g⁴ for a sum of squared influences, less 1 for the estimate. */
  private static double freedom(double[] gains) {
    double[] squares = Matrices.product(gains, gains);
    return Math.pow(Matrices.sum(squares), 2) / Matrices.dot(squares, squares) - 1;
  }

  private static double clustered(double[] influence, Structure structure) {
    double[] sums = new double[structure.subjects()];
    for (int i = 0; i < influence.length; i++) {
      sums[structure.subjectOf()[i]] += influence[i];
    }
    return Math.sqrt(Matrices.dot(sums, sums));
  }

  private double[][] functions(Criterion at) {
    return Matrices.multiply(
        fit.order.matrix(at.solution.coefficients()), fit.layout.basis().functions());
  }

  private double[][] scores(int[] few, double[][] residuals) {
    Basis basis = fit.layout.basis();
    return Tabulate.rows(
        few.length,
        i ->
            new KroneckerDesign(fit.sample.design().select(new int[] {few[i]}), basis)
                .transposeTimes(
                    new double[][] {Matrices.product(basis.weights(), residuals[i])},
                    new double[] {1}));
  }

  /**
   * Returns, for each block and point, how far a smooth fit strays. Over 1, the difference is both
   * real and large.
   *
   * @param suspect by block, the points that have strayed before. No search among points inflates
   *     their differences, so half as much is real there
   */
  double[][] strays(Criterion at, BitSet[] suspect) {
    double[][] smooth = functions(at);
    double[][] moves = at.solution.inverseTimes(Matrices.transpose(scores));
    int points = residualSds.length;
    double[][] strays = new double[suspect.length][points];
    for (int e = 0; e < examined.length; e++) {
      int block = fit.layout.blockIndex(fit.kept[examined[e]]);
      double[][] differences =
          Matrices.subtractFromInPlace(
              influences[e],
              Matrices.crossProduct(
                  Matrices.rows(moves, fit.order.byColumn(examined[e])),
                  fit.layout.basis().functions()));
      double[] left = new double[points];
      double[] whole = new double[points];
      for (int i = 0; i < differences.length; i++) {
        Matrices.addProduct(left, differences[i], differences[i]);
        Matrices.addProduct(whole, influences[e][i], influences[e][i]);
      }
      for (int t = 0; t < points; t++) {
        if (rowErrors[e][t] > 0 && whole[t] > 0) {
          double real =
              (suspect[block].get(t) ? 0.5 : 1)
                  * critical[e]
                  * rowErrors[e][t]
                  * Math.sqrt(left[t] / whole[t]);
          // A term that one subject decides has no error between subjects to speak of.
          double large = LARGE * Math.max(subjectErrors[e][t], rowErrors[e][t] / 4);
          strays[block][t] =
              Math.max(
                  strays[block][t],
                  Math.abs(estimates[e][t] - smooth[examined[e]][t]) / Math.max(real, large));
        }
      }
    }
    return strays;
  }
}
