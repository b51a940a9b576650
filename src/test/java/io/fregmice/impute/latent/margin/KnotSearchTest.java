package io.fregmice.impute.latent.margin;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.math.linear.Tabulate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class KnotSearchTest {
  @Test
  void itCountsTheKnotsThatAreNotAboveANumber() {
    Random random = new Random(1);
    List<DoubleUnaryOperator> shapes =
        List.of(z -> z, z -> Math.exp(9 * z), Math::rint, z -> 1e15 + z, z -> 1e-300 * z, z -> 0);
    for (int trial = 0; trial < 300; trial++) {
      DoubleUnaryOperator shape = shapes.get(trial % shapes.size());
      double[] knots =
          Tabulate.values(1 + random.nextInt(60), k -> shape.applyAsDouble(random.nextGaussian()));
      Arrays.sort(knots);
      KnotSearch search = new KnotSearch(knots);
      DoubleStream.concat(
              Arrays.stream(knots)
                  .flatMap(x -> DoubleStream.of(x, Math.nextDown(x), Math.nextUp(x), -x, 1.1 * x)),
              DoubleStream.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY))
          .forEach(
              x ->
                  assertThat(search.firstAbove(x))
                      .as("%s among %s", x, knots.length)
                      .isEqualTo(Arrays.stream(knots).filter(knot -> knot <= x).count()));
    }
  }
}
