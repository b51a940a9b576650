package io.fregmice.math.spline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Seed;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeightedBasisTest {
  private static final int POINTS = 37;
  private static final int SIZE = 12;

  /** The basis scales its penalty, so λ is matched through the smoother's trace. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itsDiagonalSmootherIsTheDenseOne(boolean cyclic) {
    Grid grid = cyclic ? Grid.even(0, 1, POINTS).withPeriod(1.25) : Grid.even(0, 1, POINTS);
    double[] weights = Tabulate.values(POINTS, t -> Math.exp(t / 6.0));
    double[] curve = new Seed(1).start().normals(POINTS);
    Basis basis = Basis.weighted(grid, SIZE, Arrays.stream(weights).boxed().toList());
    Splines raw =
        cyclic
            ? Splines.cyclic(Matrices.scaled(1 / 1.25, grid.points()), SIZE, weights)
            : Splines.ps(grid.points(), SIZE, weights);

    // (B'WB + S) b = B'W y.
    double[][] gram = Matrices.gram(raw.values(), weights);
    double[][] system = Matrices.copy(gram);
    Matrices.addScaled(system, 1, raw.penalty());
    Cholesky factor = Cholesky.of(system);
    double[] dense =
        Matrices.times(
            raw.values(),
            factor.solve(Matrices.combineRows(Matrices.product(weights, curve), raw.values())));
    double trace = Matrices.sum(Tabulate.values(SIZE, k -> factor.solve(gram[k])[k]));

    double low = -30;
    double high = 30;
    while (high - low > 1e-12) {
      double middle = (low + high) / 2;
      if (Matrices.sum(shrinkage(basis, middle)) > trace) {
        low = middle;
      } else {
        high = middle;
      }
    }
    assertThat(
            Matrices.times(
                basis.values(),
                Matrices.product(
                    shrinkage(basis, low), Matrices.combineRows(curve, basis.projector()))))
        .containsExactly(dense, within(1e-7));
  }

  private static double[] shrinkage(Basis basis, double logLambda) {
    return Arrays.stream(basis.penalty())
        .map(each -> 1 / (1 + Math.exp(logLambda) * each))
        .toArray();
  }
}
