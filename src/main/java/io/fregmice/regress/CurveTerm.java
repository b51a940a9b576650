package io.fregmice.regress;

import io.fregmice.data.Variable;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A predictor curve's columns in the design: its integrals against a basis.
 *
 * @param first the index of its first column
 * @param mean the observed mean curve
 * @param shifted whether the columns integrate the curve less its mean
 */
public record CurveTerm(Variable variable, Basis basis, int first, double[] mean, boolean shifted)
    implements Serializable {
  public int[] columns() {
    return IntStream.range(first, first + basis.size()).toArray();
  }

  /** Returns the mean curve's integrals against the basis. */
  public double[] meanIntegrals() {
    return Matrices.combineRows(mean, basis.integrator(variable.grid()));
  }
}
