package io.fregmice.math.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParallelTest {
  @Test
  void resultsKeepTheirOrderAndHelpersTakeTheCallersKernels() {
    assertThat(
            Kernels.BREEZE.run(() -> Parallel.map(5_000, true, j -> j + " " + Kernels.current())))
        .isEqualTo(IntStream.range(0, 5_000).mapToObj(j -> j + " BREEZE").toList());
  }

  @Test
  void theFirstFailureIsThrownAsItWas() {
    assertThatThrownBy(
            () -> Parallel.map(5_000, true, j -> j < 2_400 ? j : Integer.parseInt("row " + j)))
        .isInstanceOf(NumberFormatException.class)
        .hasMessageContaining("row 2400");
  }
}
