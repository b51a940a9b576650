package io.fregmice.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Coordinates in which one covariance is the identity, and another is diagonal.
 *
 * @param analysis W, a row per coordinate, so that the coordinates of x are W x
 * @param variances those of the second covariance, from the largest down
 */
public record JointAxes(double[][] analysis, double[] variances) {
  /** Takes a definite covariance, and any other. */
  public static JointAxes of(double[][] unit, double[][] other) {
    Cholesky factor = Cholesky.of(unit);
    double[][] half = Arrays.stream(other).map(factor::solveLower).toArray(double[][]::new);
    Eigen eigen =
        Eigen.of(
            Matrices.mirrorLowerInPlace(
                Arrays.stream(Matrices.transpose(half))
                    .map(factor::solveLower)
                    .toArray(double[][]::new)));
    return new JointAxes(
        Arrays.stream(eigen.vectors()).map(factor::solveUpper).toArray(double[][]::new),
        eigen.values());
  }

  /** Returns a covariance with a share of its mean variance added to each, to make it definite. */
  public static double[][] floored(double[][] covariance, double share) {
    double trace = IntStream.range(0, covariance.length).mapToDouble(k -> covariance[k][k]).sum();
    double[][] floored =
        Matrices.diagonal(
            Matrices.filled(covariance.length, share * trace / covariance.length + 1e-100));
    Matrices.addScaled(floored, 1, covariance);
    return floored;
  }
}
