package io.fregmice.model.fit;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.likelihood.Likelihood;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Chooses the smoothing parameters by bounded Newton steps on ρ = log λ. */
public final class Reml {
  private static final int MAX_STEPS = 200;
  private static final int MAX_HALVINGS = 20;
  private static final double LONGEST_STEP = 5;

  /** How far the bounds lie past where a penalty starts, and ends, to matter. */
  private static final double MARGIN = 20;

  /** A warm start stays within this of them, because further out the criterion is too flat. */
  private static final double WARM_MARGIN = 1.5;

  /** A line search may fail on rounding. It has settled only if it hoped to gain less than this. */
  private static final double IMMATERIAL = 0.01;

  private final Likelihood likelihood;
  private final Penalties penalties;

  /** For each λ the least, mean and greatest of log(information / penalty) over its entries. */
  private final double[] least;

  private final double[] middle;
  private final double[] greatest;
  private final int[] active;
  private final double[] untaken;
  private boolean converged;

  Reml(Likelihood likelihood, Penalties penalties) {
    this.likelihood = likelihood;
    this.penalties = penalties;
    double[] information = likelihood.information();
    int count = penalties.count();
    least = Matrices.filled(count, Double.POSITIVE_INFINITY);
    greatest = Matrices.filled(count, Double.NEGATIVE_INFINITY);
    middle = new double[count];
    untaken = new double[count];
    int[] entries = new int[count];
    for (int e = 0; e < penalties.value().length; e++) {
      double ratio = information[penalties.coefficient()[e]] / penalties.value()[e];
      if (ratio > 0) {
        int j = penalties.parameter()[e];
        double log = Math.log(ratio);
        least[j] = Math.min(least[j], log);
        greatest[j] = Math.max(greatest[j], log);
        middle[j] += (log - middle[j]) / ++entries[j];
      }
    }
    active = Tabulate.where(count, j -> entries[j] > 0);
    for (int j : active) {
      // Columns that hold only rounding must not drag the start to where nothing is penalised.
      middle[j] = Math.max(middle[j], greatest[j] - MARGIN);
    }
  }

  /** Returns the indices of the λ that have something to penalise. */
  public int[] active() {
    return active;
  }

  public double lowest(int j) {
    return least[j] - MARGIN;
  }

  double highest(int j) {
    return Math.min(greatest[j] + MARGIN, middle[j] + penalties.ceilings()[j]);
  }

  /** Returns the log λ that halves a middle function, from which ceilings are measured. */
  public double middle(int j) {
    return middle[j];
  }

  /** Returns a log λ that shrinks even the roughest function by under 1%. */
  public double slightest(int j) {
    return least[j] - Math.log(100);
  }

  /**
   * Returns one shard's fit with the penalty of the whole cohort, which is λ/S for each of S shards
   * (Zhang, Duchi and Wainwright 2013). The shards' errors average out, and their biases do not. A
   * shard may be too small to show any bend, and then its λ is unbounded, so λ is first capped.
   */
  Criterion lightened(Criterion best, int shards) {
    double[] logLambda = best.logLambda.clone();
    for (int j : active) {
      logLambda[j] = Math.min(logLambda[j], middle[j]) - Math.log(shards);
    }
    return Objects.requireNonNullElse(at(logLambda), best);
  }

  /** Returns a cautious part of the step that was not worth taking. */
  double[] untaken() {
    return untaken;
  }

  boolean converged() {
    return converged;
  }

  public @Nullable Criterion at(double[] logLambda) {
    return Criterion.at(likelihood, penalties, logLambda);
  }

  /**
   * Returns the optimum, or null if the likelihood has no maximum.
   *
   * @param previous an earlier fit's log λ, or empty
   * @param tolerance the gain in log likelihood that is not worth another step
   */
  @Nullable Criterion optimise(double[] previous, double tolerance) {
    double[] start = middle.clone();
    for (int j : active) {
      start[j] =
          previous.length == 0
              ? middle[j]
              : Math.max(least[j] - WARM_MARGIN, Math.min(greatest[j] + WARM_MARGIN, previous[j]));
      start[j] = Math.min(start[j], highest(j));
    }
    Criterion current = at(start);
    if (current == null && active.length > 0) {
      Arrays.stream(active).forEach(j -> start[j] = greatest[j]);
      current = at(start);
    }
    for (int step = 0; step < MAX_STEPS && current != null; step++) {
      Criterion next = improve(current, tolerance);
      if (next == null) {
        break;
      }
      current = next;
    }
    return current;
  }

  /** Returns a better point; if there is none, notes whether that is because this is the best. */
  private @Nullable Criterion improve(Criterion current, double tolerance) {
    Criterion.Slopes slopes = current.slopes();
    if (!Matrices.isFinite(slopes.hessian())) {
      return null;
    }
    double[] rho = current.logLambda;
    double[] gradient = slopes.gradient();
    int[] free = new int[active.length];
    int count = 0;
    for (int j : active) {
      boolean blocked = gradient[j] < 0 ? rho[j] >= highest(j) : rho[j] <= lowest(j);
      boolean flat =
          Math.abs(gradient[j]) + Math.abs(slopes.hessian()[j][j])
              < Math.min(tolerance / 10, IMMATERIAL);
      free[count] = j;
      count += blocked || flat ? 0 : 1;
    }
    free = Arrays.copyOf(free, count);
    double[] freeGradient = Matrices.entries(gradient, free);
    double[] step =
        count == 0
            ? freeGradient
            : newtonStep(Matrices.submatrix(slopes.hessian(), free), freeGradient);
    double hoped = -Matrices.dot(step, freeGradient) / 2;
    if (!(hoped > tolerance)) {
      converged = !Double.isNaN(hoped);
      for (int f = 0; converged && f < count; f++) {
        untaken[free[f]] = Math.max(-1, Math.min(1, step[f] / 2));
      }
      return null;
    }
    step = bounded(step, freeGradient, Matrices.entries(slopes.wiggle(), free));
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      double[] trial = rho.clone();
      for (int f = 0; f < count; f++) {
        int j = free[f];
        trial[j] =
            Math.max(lowest(j), Math.min(highest(j), rho[j] + Math.scalb(step[f], -halvings)));
      }
      Criterion next = at(trial);
      if (next != null && next.value < current.value) {
        return next;
      }
    }
    converged =
        Math.min(hoped, -Matrices.dot(step, freeGradient)) < Math.max(IMMATERIAL, 10 * tolerance);
    return null;
  }

  /** Returns −|Hessian|⁻¹ gradient, which goes downhill even where the criterion is concave. */
  private static double[] newtonStep(double[][] hessian, double[] gradient) {
    Cholesky factor = Cholesky.of(hessian);
    if (factor.isDefinite()) {
      return Matrices.scaled(-1, factor.solve(gradient));
    }
    Eigen eigen = Eigen.of(hessian);
    double[] step = new double[gradient.length];
    for (int j = 0; j < step.length; j++) {
      double[] vector = eigen.vectors()[j];
      Matrices.addScaled(
          step,
          -Matrices.dot(vector, gradient) / Math.max(Math.abs(eigen.values()[j]), 1e-12),
          vector);
    }
    return step;
  }

  /** Near a straight line V ≈ c + a e^−ρ, down which Newton creeps by 1 a step: stride instead. */
  private static double[] bounded(double[] step, double[] gradient, double[] wiggle) {
    double[] bounded = new double[step.length];
    double longest = 0;
    for (int f = 0; f < step.length; f++) {
      boolean straightening = step[f] > 0.9 && gradient[f] < 0 && wiggle[f] < 0.2;
      bounded[f] =
          straightening ? LONGEST_STEP : Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step[f]));
      longest = Math.max(longest, Math.abs(step[f]));
    }
    return Matrices.dot(bounded, gradient) < 0
        ? bounded
        : Matrices.scaled(Math.min(1, LONGEST_STEP / longest), step);
  }
}
