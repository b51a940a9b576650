package io.fregmice.impute.latent.effects;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.random.EffectEquations;
import io.fregmice.model.random.RandomDesign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Some coordinates of a residual curve that share one set of variance ratios, as the model r = Xδ +
 * Zb + e with b ~ N(0, σ²Θ) and a weak prior on δ. Θ is a Gibbs sampler's state.
 *
 * @param totals for each coordinate, Z'r
 * @param products for each coordinate, X'r
 * @param squares Σ r² over all of them
 */
record Stratum(EffectSums sums, double[][] totals, double[][] products, double squares) {
  /** The prior SD of a column's part in Xδ is about three of the residual's. */
  private static final double PRIOR = 0.1;

  /** Added to Σ b b'/σ², so that a variance near zero is not absorbed there. */
  private static final double FLOOR = 0.01;

  /**
   * A draw, with a row for each coordinate.
   *
   * @param scale σ², summed over the coordinates
   */
  record Draw(double[][] fixed, double[][] effects, double scale) {}

  /**
   * Draws δ and b together, from their posterior at some θ.
   *
   * @param noise gives so many independent values for each coordinate, of variance 1 over all of
   *     them
   */
  Draw draw(double[] theta, IntFunction<double[][]> noise) {
    EffectEquations equations = sums.design.at(theta);
    int width = sums.gram.length;
    double[][] columns = Tabulate.rows(sums.columnTotals, equations::whitened);
    double[][] whitened = Tabulate.rows(totals, equations::whitened);
    double within =
        Math.max(
            squares - Arrays.stream(whitened).mapToDouble(each -> Matrices.dot(each, each)).sum(),
            1e-12 * squares);
    double share = squares > 0 ? Math.max(within / squares, 1e-6) : 1;
    Cholesky factor =
        Cholesky.of(
            EffectEquations.generalised(sums.gram, columns),
            Tabulate.values(
                width,
                a -> sums.gram[a][a] > 0 ? PRIOR * share * sums.gram[a][a] / sums.rows : 1e12));
    double[][] explained =
        Tabulate.rows(
            totals.length,
            k ->
                factor.solveLower(
                    Matrices.difference(products[k], Matrices.times(columns, whitened[k]))));
    double left =
        Math.max(
            within - Arrays.stream(explained).mapToDouble(each -> Matrices.dot(each, each)).sum(),
            1e-12 * squares);
    double scale = left / Math.max(1, sums.rows - width);
    double[][] ofFixed = noise.apply(width);
    double[][] ofEffects = noise.apply(sums.design.size());
    Draw draw = new Draw(new double[totals.length][], new double[totals.length][], scale);
    for (int k = 0; k < totals.length; k++) {
      Matrices.addScaled(explained[k], Math.sqrt(scale), ofFixed[k]);
      draw.fixed[k] = factor.solveUpper(explained[k]);
      for (int a = 0; a < width; a++) {
        Matrices.addScaled(whitened[k], -draw.fixed[k][a], columns[a]);
      }
      Matrices.addScaled(whitened[k], Math.sqrt(scale), ofEffects[k]);
      draw.effects[k] = equations.effects(whitened[k]);
    }
    return draw;
  }

  /**
   * Draws θ given the effects: each Θ is inverse Wishart. Many coordinates leave it little doubt.
   */
  double[] nextTheta(Draw draw, Randomness random) {
    RandomDesign design = sums.design;
    List<double[][]> covariances = new ArrayList<>();
    for (int j = 0; j < design.terms.size(); j++) {
      int width = design.width(j);
      double[][] sum = Matrices.diagonal(Matrices.filled(width, FLOOR));
      for (int k = 0; k < draw.effects.length && draw.scale > 0; k++) {
        for (int unit : sums.seenUnits[j]) {
          for (int r = 0, first = design.first(j, unit); r < width; r++) {
            for (int c = 0; c < width; c++) {
              sum[r][c] += draw.effects[k][first + r] * draw.effects[k][first + c] / draw.scale;
            }
          }
        }
      }
      int units = Math.max(sums.seenUnits[j].length, width + 2);
      if (totals.length > 1 || width == 0) {
        covariances.add(Matrices.scaled(1.0 / units, sum));
      } else {
        double[][] root = Cholesky.semidefinite(sum).upper();
        covariances.add(
            Matrices.crossProduct(
                root,
                Matrices.multiply(
                    Cholesky.of(Matrices.gram(random.normals(units, width))).inverse(), root)));
      }
    }
    return design.theta(covariances);
  }
}
