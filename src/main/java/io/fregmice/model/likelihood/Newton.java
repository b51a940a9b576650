package io.fregmice.model.likelihood;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Maximises a concave log likelihood under a diagonal penalty S, from its last maximum. Each step
 * is
 *
 * <pre>δ = (information + S)⁻¹ (score − S b),</pre>
 *
 * halved until deviance + b'Sb does not rise. Where the data are separated there is no maximum, and
 * each step moves some η by about 1, however small the deviance has become (Albert and Anderson
 * 1984).
 */
public final class Newton implements Likelihood {
  private static final int MAX_STEPS = 40;
  private static final int MAX_HALVINGS = 25;

  /** Ordinary fits have settled after this many steps. */
  private static final int PATIENCE = 8;

  /** The move in η below which a fit has settled. */
  private static final double SETTLED = 1e-7;

  /**
   * In the direction of separation, an η that moves by less than this share of the most stays put.
   */
  private static final double STILL = 1e-3;

  /**
   * Rounding can halt the search on its way to infinity, once some rows are fitted to the last
   * digit. The data then leave their η a variance far beyond this, which no real maximum does.
   */
  private static final double UNBOUNDED_VARIANCE = 1e6;

  /** A log likelihood in the coefficients b, whose rows have η = X b. */
  public interface Objective {
    /** Returns where the first search sets out, or null if it cannot. */
    @Nullable Point start(double[] penalty);

    Point at(double[] coefficients);

    /** Returns the largest move in any η, |X δ|. */
    double longestMove(double[] change);

    /** Whether the moves X δ worsen no row's fit, moves within the slack counting as none. */
    boolean worsensNone(double[] change, double slack);

    /** Whether only the penalty keeps these coefficients finite. */
    boolean fitsPerfectly(double[] coefficients);

    /** Returns roughly the diagonal of the information. */
    double[] typicalInformation();

    /** Returns the number of observations if the scale is estimated, else 0. */
    default double observationsForScale() {
      return 0;
    }
  }

  /**
   * The likelihood at some coefficients.
   *
   * @param curvature takes H = (information + S)⁻¹
   */
  public record Point(
      double[] coefficients, Sums sums, Function<double[][], Curvature> curvature) {}

  /**
   * What follows from H at a maximum.
   *
   * @param slope ∂ log|information + S| / ∂b
   * @param largestVariance the largest x'Hx of any row
   */
  public record Curvature(double[] slope, double largestVariance) {
    public Curvature merge(Curvature other) {
      return new Curvature(
          Matrices.sum(slope, other.slope), Math.max(largestVariance, other.largestVariance));
    }
  }

  private final Objective objective;
  private @Nullable Point last;
  private boolean receded;

  public Newton(Objective objective) {
    this.objective = objective;
  }

  @Override
  public @Nullable Solution maximise(double[] penalty) {
    Point point = last == null ? objective.start(penalty) : last;
    for (int step = 0; step < MAX_STEPS && point != null; step++) {
      Cholesky factor = Cholesky.of(point.sums.information(), penalty);
      if (!factor.isDefinite()) {
        return null;
      }
      double[] score = point.sums.score().clone();
      for (int i = 0; i < score.length; i++) {
        score[i] -= penalty[i] * point.coefficients()[i];
      }
      double[] change = factor.solve(score);
      double longest = objective.longestMove(change);
      if (longest < SETTLED) {
        last = point;
        return solution(point, factor, penalty);
      }
      receded |=
          step >= PATIENCE && longest > STILL && objective.worsensNone(change, STILL * longest);
      point = descend(point, change, penalty);
    }
    return null;
  }

  private @Nullable Point descend(Point from, double[] change, double[] penalty) {
    double current = penalised(from, penalty);
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      double[] coefficients = from.coefficients().clone();
      Matrices.addScaled(coefficients, Math.scalb(1.0, -halvings), change);
      Point point = objective.at(coefficients);
      if (Double.isFinite(point.sums.deviance())
          && penalised(point, penalty) <= current + 1e-9 * (1 + Math.abs(current))) {
        return point;
      }
    }
    return null;
  }

  private static double penalised(Point point, double[] penalty) {
    double sum = point.sums.deviance();
    for (int i = 0; i < penalty.length; i++) {
      sum += penalty[i] * point.coefficients()[i] * point.coefficients()[i];
    }
    return sum;
  }

  private static Solution solution(Point point, Cholesky factor, double[] penalty) {
    double[][] inverse = factor.inverse();
    Curvature curvature = point.curvature.apply(inverse);
    return new Solution(
        point.coefficients(),
        new double[][][] {inverse},
        penalised(point, penalty),
        factor.logDeterminant(),
        Matrices.combineRows(curvature.slope, inverse),
        curvature.largestVariance);
  }

  @Override
  public boolean isSeparated(@Nullable Solution best) {
    return best == null
        ? receded
        : best.largestVariance() > UNBOUNDED_VARIANCE
            || objective.fitsPerfectly(best.coefficients());
  }

  @Override
  public double[] information() {
    return objective.typicalInformation();
  }

  @Override
  public double observationsForScale() {
    return objective.observationsForScale();
  }
}
