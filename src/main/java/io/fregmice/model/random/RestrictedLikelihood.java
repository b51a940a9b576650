package io.fregmice.model.random;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * REML for one response, with the coefficients and the residual variance profiled out:
 *
 * <pre>deviance(θ) = log|V| + log|X'V⁻¹X + S| + ν log RSS.</pre>
 *
 * @param totals Z' times each column of X, and last times y
 * @param gram the products of those same columns
 * @param penalty the diagonal of S
 * @param freedom ν, the rows less the unpenalised columns
 */
public record RestrictedLikelihood(
    RandomDesign design, double[][] totals, double[][] gram, double[] penalty, double freedom) {
  private static final int MOST_STEPS = 80;
  private static final int MOST_HALVINGS = 20;

  /** Derivatives are differences over this share of each θ's scale. */
  private static final double STEP = 1e-3;

  /** Past this ratio of an effect's SD to the residual's, the residual is rounding. */
  private static final double GREATEST = 1e4;

  /** An effect's SD is zero below this share of the residual's. */
  private static final double ZERO = 1e-3;

  /**
   * The model at one θ.
   *
   * @param whitened w of each column, y last
   * @param products theirs under V⁻¹
   * @param factor of X'V⁻¹X + S
   * @param scale σ²
   */
  public record Solved(
      EffectEquations equations,
      double[][] whitened,
      double[][] products,
      Cholesky factor,
      double scale,
      double deviance) {}

  /** The best θ, and whether the search settled there. */
  public record Optimum(double[] theta, boolean settled) {}

  /** The deviance's derivatives, in steps of each θ's own scale. */
  private record Slopes(double[] scales, double[] gradient, Eigen hessian) {}

  public Solved at(double[] theta) {
    EffectEquations equations = design.at(theta);
    double[][] whitened = Tabulate.rows(totals, equations::whitened);
    double[][] products = EffectEquations.generalised(gram, whitened);
    int width = penalty.length;
    Cholesky factor = Cholesky.of(Matrices.submatrix(products, Ordering.all(width)), penalty);
    if (!factor.isDefinite()) {
      return new Solved(equations, whitened, products, factor, 0, Double.POSITIVE_INFINITY);
    }
    double[] explained = factor.solveLower(Arrays.copyOf(products[width], width));
    double squares =
        Math.max(
            products[width][width] - Matrices.dot(explained, explained),
            1e-13 * gram[width][width] + 1e-150);
    return new Solved(
        equations,
        whitened,
        products,
        factor,
        squares / freedom,
        equations.logDeterminant() + factor.logDeterminant() + freedom * Math.log(squares));
  }

  private double deviance(double[] theta) {
    return Arrays.stream(theta).allMatch(entry -> Math.abs(entry) < GREATEST)
        ? at(theta).deviance
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Takes Newton steps. θ is free of bounds, since only ΛΛ' matters, so a variance of zero is an
   * ordinary minimum.
   *
   * @param tolerance the fall in deviance that is not worth another step
   */
  public Optimum optimise(double[] start, double tolerance) {
    double[] theta = start;
    double value = deviance(theta);
    for (int step = 0; step < MOST_STEPS; step++) {
      Slopes slopes = slopes(theta, value);
      if (slopes == null) {
        break;
      }
      double[] move = new double[theta.length];
      double hoped = 0;
      for (int k = 0; k < move.length; k++) {
        double[] axis = slopes.hessian.vectors()[k];
        double slope = Matrices.dot(axis, slopes.gradient);
        double curvature = slopes.hessian.values()[k];
        // Where the deviance is concave, as it is at a zero that is no minimum, go a whole step
        // down.
        double length =
            Math.copySign(
                curvature < -1e-3 ? 1 : Math.min(1, Math.abs(slope) / Math.max(curvature, 1e-3)),
                -slope);
        Matrices.addScaled(move, length, axis);
        hoped -= length * (slope + curvature * length / 2);
      }
      double before = value;
      for (int halvings = 0; halvings < MOST_HALVINGS && value == before; halvings++) {
        double[] trial = theta.clone();
        Matrices.addScaled(
            trial, Math.scalb(1.0, -halvings), Matrices.product(move, slopes.scales));
        double next = deviance(trial);
        theta = next < value ? trial : theta;
        value = Math.min(next, value);
        halvings = hoped < tolerance ? MOST_HALVINGS : halvings;
      }
      if (hoped < tolerance || before - value < tolerance / 100) {
        return new Optimum(
            zeroed(theta, value + tolerance),
            hoped < 0.05 && Arrays.stream(theta).allMatch(entry -> Math.abs(entry) < GREATEST / 2));
      }
    }
    return new Optimum(theta, false);
  }

  private double[] zeroed(double[] theta, double highest) {
    double[] zeroed =
        Arrays.stream(theta).map(entry -> Math.abs(entry) < ZERO ? 0 : entry).toArray();
    return Arrays.equals(zeroed, theta) || deviance(zeroed) <= highest ? zeroed : theta;
  }

  /** Each entry's scale is the SD of its effect, or a little where that is near zero. */
  private double[] scales(double[] theta) {
    return Arrays.stream(design.triangles(theta))
        .flatMapToDouble(
            lower ->
                IntStream.range(0, lower.length)
                    .boxed()
                    .flatMapToDouble(
                        r ->
                            Arrays.stream(
                                Matrices.filled(
                                    r + 1, 0.1 + Math.sqrt(Matrices.dot(lower[r], lower[r]))))))
        .toArray();
  }

  private static double[] moved(double[] theta, double[] scales, double sign, int... entries) {
    double[] moved = theta.clone();
    Arrays.stream(entries).forEach(j -> moved[j] += sign * STEP * scales[j]);
    return moved;
  }

  /** Returns central differences, or null at the edge of what can be computed. */
  private @Nullable Slopes slopes(double[] theta, double value) {
    double[] scales = scales(theta);
    double[] gradient = new double[theta.length];
    double[][] hessian = new double[theta.length][theta.length];
    for (int j = 0; j < theta.length; j++) {
      double above = deviance(moved(theta, scales, 1, j));
      double below = deviance(moved(theta, scales, -1, j));
      gradient[j] = (above - below) / (2 * STEP);
      hessian[j][j] = (above + below - 2 * value) / (STEP * STEP);
      for (int k = 0; k < j; k++) {
        double together =
            (deviance(moved(theta, scales, 1, j, k))
                    + deviance(moved(theta, scales, -1, j, k))
                    - 2 * value)
                / (STEP * STEP);
        hessian[j][k] = (together - hessian[j][j] - hessian[k][k]) / 2;
      }
    }
    return Matrices.isFinite(hessian)
        ? new Slopes(scales, gradient, Eigen.of(Matrices.mirrorLowerInPlace(hessian)))
        : null;
  }

  /** Returns C = σ²(X'V⁻¹X + S)⁻¹. */
  public double[][] covariance(double[] theta) {
    Solved solved = at(theta);
    return Matrices.scaled(solved.scale, solved.factor.inverse());
  }

  /**
   * Returns how C moves with one standard error in each of the variances' independent directions. θ
   * has the covariance 2/Hessian, and log σ² given θ the variance 2/ν (Giesbrecht and Burns 1985).
   */
  public List<double[][]> errorsOfCovariance(double[] theta) {
    List<double[][]> errors = new ArrayList<>();
    errors.add(Matrices.scaled(Math.sqrt(2 / freedom), covariance(theta)));
    Slopes slopes = slopes(theta, deviance(theta));
    for (int k = 0; slopes != null && k < theta.length && slopes.hessian.values()[k] > 1e-3; k++) {
      double[] step =
          Matrices.scaled(STEP, Matrices.product(slopes.scales, slopes.hessian.vectors()[k]));
      double[][] change =
          Matrices.subtractFromInPlace(
              covariance(Matrices.sum(theta, step)), covariance(Matrices.difference(theta, step)));
      errors.add(Matrices.scaled(Math.sqrt(2 / slopes.hessian.values()[k]) / (2 * STEP), change));
    }
    return errors;
  }
}
