package io.fregmice.model.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.model.likelihood.Likelihood;
import java.util.function.DoublePredicate;
import org.junit.jupiter.api.Test;

class RemlTest {
  /** One penalised mean, of ten observations with unit variance that average 3. */
  private static Likelihood mean(DoublePredicate solvable) {
    return new Likelihood() {
      @Override
      public Solution maximise(double[] penalty) {
        double precision = 10 + penalty[0];
        return solvable.test(penalty[0])
            ? new Solution(
                new double[] {30 / precision},
                new double[][][] {{{1 / precision}}},
                90 - 900 / precision,
                Math.log(precision),
                new double[1],
                0)
            : null;
      }

      @Override
      public double[] information() {
        return new double[] {10};
      }

      @Override
      public double observationsForScale() {
        return 0;
      }
    };
  }

  private static Reml search(DoublePredicate solvable) {
    return new Reml(
        mean(solvable),
        new Penalties(
            new int[1],
            new int[1],
            new double[] {1},
            1,
            new double[1],
            new double[] {Double.POSITIVE_INFINITY}));
  }

  @Test
  void theOptimumIsThatOfTheClosedForm() {
    // The mean has variance 1/λ + 1/10, which is best at 3².
    Reml reml = search(penalty -> true);
    assertThat(Math.exp(-reml.optimise(new double[0], 1e-12).logLambda[0]))
        .isCloseTo(8.9, within(1e-4));
    assertThat(reml.converged()).isTrue();
  }

  @Test
  void aFailedLineSearchIsNotConvergence() {
    Reml reml = search(penalty -> penalty > 5);
    assertThat(Math.exp(reml.optimise(new double[0], 1e-9).logLambda[0])).isGreaterThan(5);
    assertThat(reml.converged()).isFalse();
  }
}
