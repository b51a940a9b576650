package io.fregmice.impute.learn;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.cohort.Structure;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Simulated subjects with random intercepts, over six visits. */
class SlopeTestTest {
  private static final int VISITS = 6;

  /** Returns how many of 40 cohorts show slopes at the 2.5% level. */
  private static long found(int subjects, double slopeSd, double logScaleSd) {
    Structure structure =
        Structure.clusteredBy(
                IntStream.range(0, subjects * VISITS).mapToObj(i -> i / VISITS).toList())
            .withVisits(
                IntStream.range(0, subjects * VISITS).mapToDouble(i -> i % VISITS).toArray());
    Random random = new Random(1);
    return IntStream.range(0, 40)
        .filter(
            cohort -> {
              double[] values = new double[subjects * VISITS];
              for (int s = 0; s < subjects; s++) {
                double scale = Math.exp(logScaleSd * random.nextGaussian());
                double level = 0.6 * random.nextGaussian();
                double slope = slopeSd * random.nextGaussian();
                for (int v = 0; v < VISITS; v++) {
                  values[s * VISITS + v] = scale * (level + slope * v + random.nextGaussian());
                }
              }
              return SlopeTest.pValue(List.of(values), structure) < 0.025;
            })
        .count();
  }

  /** At the level, more than 4 of 40 has a chance of 0.003. */
  @Test
  void aLargeCohortWithoutSlopesShowsNone() {
    assertThat(found(1500, 0, 0)).isLessThanOrEqualTo(4);
  }

  @Test
  void subjectsOfUnequalSpreadShowNone() {
    assertThat(found(400, 0, 0.6)).isLessThanOrEqualTo(4);
  }

  @Test
  void slopesAreFound() {
    assertThat(found(200, 0.3, 0)).isGreaterThanOrEqualTo(36);
  }
}
