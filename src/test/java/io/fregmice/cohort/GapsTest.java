package io.fregmice.cohort;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.math.linear.Tabulate;
import java.util.Random;
import org.junit.jupiter.api.Test;

class GapsTest {
  @Test
  void everyNanIsAGapAndNothingElseIs() {
    Random random = new Random(1);
    double[] kinds = {
      Double.NaN,
      Double.longBitsToDouble(0xfff8000000000001L),
      Double.POSITIVE_INFINITY,
      Double.NEGATIVE_INFINITY,
      Double.MAX_VALUE,
      -0.0,
      1
    };
    for (int points = 0; points < 200; points++) {
      double[] curve = Tabulate.values(points, t -> kinds[random.nextInt(kinds.length)]);
      assertThat(Gaps.listed(Gaps.in(curve)))
          .containsExactly(Tabulate.where(points, t -> Double.isNaN(curve[t])));
    }
  }
}
