package io.fregmice.impute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.data.Cohort;
import io.fregmice.data.Moments;
import io.fregmice.data.Randomness;
import io.fregmice.data.Seed;
import io.fregmice.linalg.Matrices;
import io.fregmice.testing.Cohorts;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BootstrapTest {
  @Test
  void theRowsOfASingleClusterAreResampled() {
    // The variance of a bootstrap mean of 0, ..., 19 is (20² − 1)/12/20.
    int[] rows = IntStream.range(0, 20).toArray();
    Bootstrap bootstrap = new Bootstrap(rows, new int[20]);
    Randomness random = new Seed(1).start();
    Moments means = new Moments(1);
    for (int draw = 0; draw < 4_000; draw++) {
      Bootstrap.Resample resample = bootstrap.draw(random);
      means.add(
          0,
          Matrices.dot(
                  resample.counts(), Arrays.stream(resample.subjects()).asDoubleStream().toArray())
              / 20);
    }
    assertThat(means.variance(0)).isCloseTo(399 / 240.0, withinPercentage(10));
  }

  @Test
  void aVariableObservedInOneClusterIsWarnedOf() {
    Cohort cohort =
        Cohorts.hidden(Cohorts.simulate(Cohorts.BASIC, 1, "n=200").complete(), "x", i -> i >= 20)
            .clusteredBy(IntStream.range(0, 200).mapToObj(i -> i / 20).toList());
    assertThat(Cohorts.run(cohort, "z ~ x").events()).contains("few-observed-clusters");
  }
}
