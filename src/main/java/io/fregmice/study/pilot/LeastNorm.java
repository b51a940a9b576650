package io.fregmice.study.pilot;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Tabulate;

/**
 * Solves normal equations whose columns may be collinear, by a ridge too slight to matter
 * otherwise.
 */
final class LeastNorm {
  private LeastNorm() {}

  static Cholesky of(double[][] gram) {
    return Cholesky.of(
        gram, Tabulate.values(gram.length, a -> gram[a][a] > 0 ? 1e-10 * gram[a][a] : 1));
  }
}
