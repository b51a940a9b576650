package io.fregmice.regress;

import io.fregmice.linalg.LogProduct;
import io.fregmice.linalg.Matrices;
import org.jspecify.annotations.Nullable;

/**
 * The negative restricted log likelihood at one ρ = log λ (Wood 2011):
 *
 * <pre>V = F(D) + ½ log|X'WX + S| − ½ log|S|₊,  D = deviance + b'Sb.</pre>
 *
 * F(D) is D/2 for a known scale, and (ν/2) log D with the scale profiled out, where ν is the number
 * of observations less that of unpenalised coefficients.
 */
final class Criterion {
  final double[] logLambda;
  final Likelihood.Solution solution;

  /** The diagonal of S. */
  final double[] penalty;

  final double value;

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
    double[][] hessian = new double[count][count];
    int size = solution.inverse()[0].length;
    int blockStart = 0;
    for (int e = 0; e < weighted.length; e++) {
      int i = coefficient[e];
      int j = parameter[e];
      int first = i - i % size;
      blockStart = coefficient[blockStart] < first ? e : blockStart;
      double[] inverse = solution.inverse()[i / size][i - first];
      roughness[j] += slope * weighted[e] * b[i] * b[i];
      wiggle[j] += weighted[e] * (1 / penalty[i] - inverse[i - first]);
      // ∂b/∂ρ_j = −λ_j H S_j b, which moves W.
      gradient[j] -= weighted[e] * b[i] * solution.drift()[i] / 2;
      for (int f = blockStart; f < weighted.length && coefficient[f] < first + size; f++) {
        int other = coefficient[f];
        double h = inverse[other - first];
        double prior = other == i ? 1 / penalty[i] : 0;
        hessian[j][parameter[f]] +=
            weighted[e]
                * weighted[f]
                * ((prior - h) * (prior + h) / 2 - 2 * slope * b[i] * b[other] * h);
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

  /** Returns tr(H X'WX) over the first so many coefficients. */
  double edf(int coefficients) {
    double edf = 0;
    for (int i = 0; i < coefficients; i++) {
      edf += 1 - penalty[i] * solution.inverseDiagonal(i);
    }
    return edf;
  }

  /** Returns φ: RSS/(N − edf) for a Gaussian response, else 1. */
  double scale() {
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
