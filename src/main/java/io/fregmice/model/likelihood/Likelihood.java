package io.fregmice.model.likelihood;

import io.fregmice.math.linear.Matrices;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A likelihood that can be maximised under a diagonal penalty. It is all that REML needs. */
public interface Likelihood {
  /**
   * The penalised maximum.
   *
   * @param inverse the equal-sized diagonal blocks of H = (X'WX + S)⁻¹
   * @param penalizedDeviance deviance + b'Sb
   * @param logDeterminant log |X'WX + S|
   * @param drift H ∂logDeterminant/∂b, through W; zero for a Gaussian response
   * @param largestVariance the largest x'Hx of any row; zero for a Gaussian response
   */
  record Solution(
      double[] coefficients,
      double[][][] inverse,
      double penalizedDeviance,
      double logDeterminant,
      double[] drift,
      double largestVariance) {
    /** Returns H times a matrix. */
    public double[][] inverseTimes(double[][] matrix) {
      int size = inverse[0].length;
      double[][] product = new double[matrix.length][];
      for (int k = 0; k < inverse.length; k++) {
        System.arraycopy(
            Matrices.multiply(inverse[k], Arrays.copyOfRange(matrix, k * size, (k + 1) * size)),
            0,
            product,
            k * size,
            size);
      }
      return product;
    }

    public double inverseDiagonal(int i) {
      int size = inverse[0].length;
      return inverse[i / size][i % size][i % size];
    }
  }

  /** Returns the maximum, or null if none can be found at this penalty. */
  @Nullable Solution maximise(double[] penalty);

  /** Whether the predictors separate the data, given the best maximum found, if there was any. */
  default boolean isSeparated(@Nullable Solution best) {
    return false;
  }

  /** Returns roughly the diagonal of X'WX, which sets the scale of each λ. */
  double[] information();

  /** Returns the number of observations if the scale is estimated, else 0. */
  double observationsForScale();
}
