package io.fregmice.model.fit;

import io.fregmice.math.linear.LogProduct;
import io.fregmice.math.linear.Matrices;
import io.fregmice.model.likelihood.Likelihood;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The negative restricted log likelihood at one ρ = log λ (Wood 2011):
 *
 * <pre>V = F(D) + ½ log|X'WX + S| − ½ log|S|₊,  D = deviance + b'Sb.</pre>
 *
 * F(D) is D/2 for a known scale, and (ν/2) log D with the scale profiled out, where ν is the number
 * of observations less that of unpenalised coefficients.
 */
public final class Criterion {
  private static final double[] NONE = {};

  public final double[] logLambda;
  public final Likelihood.Solution solution;

  /** The diagonal of S. */
  public final double[] penalty;

  public final double value;

  private final Penalties penalties;
  private final double[] weighted;
  private final double observations;
  private final double freedom;

  /**
   * Derivatives in ρ. The gradient is exact; the Hessian leaves out the change in W.
   *
   * @param wiggle each λ's effective degrees of freedom beyond the null space
   */
  record Slopes(double[] gradient, double[][] hessian, double[] wiggle) {}

  /** Returns the criterion, or null where the likelihood has no maximum. */
  static @Nullable Criterion at(Likelihood likelihood, Penalties penalties, double[] logLambda) {
    double[] weighted = penalties.weighted(logLambda);
    double[] penalty = penalties.diagonal(weighted);
    Likelihood.Solution solution = likelihood.maximise(penalty);
    return solution == null
        ? null
        : new Criterion(
            logLambda, solution, penalties, weighted, penalty, likelihood.observationsForScale());
  }

  private Criterion(
      double[] logLambda,
      Likelihood.Solution solution,
      Penalties penalties,
      double[] weighted,
      double[] penalty,
      double observations) {
    this.logLambda = logLambda;
    this.solution = solution;
    this.penalties = penalties;
    this.weighted = weighted;
    this.penalty = penalty;
    this.observations = observations;
    LogProduct determinant = new LogProduct();
    int unpenalized = 0;
    for (double entry : penalty) {
      determinant.multiply(entry > 0 ? entry : 1);
      unpenalized += entry > 0 ? 0 : 1;
    }
    freedom = observations > 0 ? Math.max(observations - unpenalized, 1) : 0;
    double deviance = solution.penalizedDeviance();
    value =
        ((freedom > 0 ? freedom * Math.log(deviance) : deviance)
                + solution.logDeterminant()
                - determinant.log())
            / 2;
  }

  Slopes slopes() {
    int count = logLambda.length;
    double[] b = solution.coefficients();
    double deviance = solution.penalizedDeviance();
    double slope = freedom > 0 ? freedom / (2 * deviance) : 0.5;
    int[] coefficient = penalties.coefficient();
    int[] parameter = penalties.parameter();
    double[] roughness = new double[count];
    double[] wiggle = new double[count];
    double[] gradient = new double[count];
    double[][] hessian = Matrices.zeros(count, count);
    int size = solution.inverse()[0].length;
    double[][] sums = new double[count][];
    for (int from = 0, e = 0; e < weighted.length; from = e) {
      int first = coefficient[e] - coefficient[e] % size;
      double[] own = Arrays.copyOfRange(b, first, first + size);
      Arrays.fill(sums, NONE);
      for (; e < weighted.length && coefficient[e] < first + size; e++) {
        int i = coefficient[e];
        int j = parameter[e];
        double[] inverse = solution.inverse()[i / size][i - first];
        roughness[j] += slope * weighted[e] * b[i] * b[i];
        wiggle[j] += weighted[e] * (1 / penalty[i] - inverse[i - first]);
        // ∂b/∂ρ_j = −λ_j H S_j b, which moves W.
        gradient[j] -= weighted[e] * b[i] * solution.drift()[i] / 2;
        double[] sum = sums[j].length == 0 ? new double[size] : sums[j];
        sums[j] = sum;
        double squares = -weighted[e] / 2;
        double products = -2 * slope * weighted[e] * b[i];
        double before = sum[i - first];
        addCurvature(sum, inverse, squares, own, products);
        // On the diagonal the prior's part nearly cancels H's, so they are taken together.
        double h = inverse[i - first];
        sum[i - first] =
            before + squares * (h - 1 / penalty[i]) * (h + 1 / penalty[i]) + products * b[i] * h;
      }
      for (int j = 0; j < count; j++) {
        for (int f = from; f < e && sums[j].length > 0; f++) {
          hessian[j][parameter[f]] += weighted[f] * sums[j][coefficient[f] - first];
        }
      }
    }
    for (int j = 0; j < count; j++) {
      gradient[j] += roughness[j] - wiggle[j] / 2;
      hessian[j][j] += roughness[j] - wiggle[j] / 2;
      if (freedom > 0) {
        Matrices.addScaled(hessian[j], -2 * roughness[j] / freedom, roughness);
      }
    }
    return new Slopes(gradient, hessian, wiggle);
  }

  private static void addCurvature(
      double[] sum, double[] inverse, double squares, double[] b, double products) {
    for (int a = 0; a < sum.length; a++) {
      sum[a] += inverse[a] * (squares * inverse[a] + products * b[a]);
    }
  }

  /** Returns tr(H X'WX) over the first so many coefficients. */
  double edf(int coefficients) {
    double edf = 0;
    for (int i = 0; i < coefficients; i++) {
      edf += 1 - penalty[i] * solution.inverseDiagonal(i);
    }
    return edf;
  }

  /** Returns φ: RSS/(N − edf) for a Gaussian response, else 1. */
  public double scale() {
    if (observations == 0) {
      return 1;
    }
    double residual = solution.penalizedDeviance();
    for (int i = 0; i < penalty.length; i++) {
      residual -= penalty[i] * solution.coefficients()[i] * solution.coefficients()[i];
    }
    return Math.max(residual, 0) / Math.max(observations - edf(penalty.length), 1);
  }
}
