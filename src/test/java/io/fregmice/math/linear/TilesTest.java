package io.fregmice.math.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.fregmice.Data;
import io.fregmice.Fregmice;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TilesTest {
  @BeforeEach
  void requireFusedMultiplyAdd() {
    assumeTrue(MultiplyAdd.isFused());
  }

  private static List<Tiles> both() {
    return List.of(new PlainTiles(), TileChoice.vectors().orElseThrow());
  }

  @Test
  void everyEntryIsOneChainOfFusedMultiplyAdds() {
    Randomness random = new Seed(1).start();
    for (int width = 0; width <= 70; width++) {
      for (int rows = 1; rows <= Tiles.ROWS; rows++) {
        int from = random.below(3);
        int to = from + random.below(10);
        double[][] start = random.normals(rows + 2, width + 3);
        double[][] a = random.normals(rows + 2, to);
        double[][] b = random.normals(to, width + 1);
        double[][] expected = Matrices.copy(start);
        for (int i = 0; i < rows; i++) {
          for (int j = 0; j < width; j++) {
            for (int k = from; k < to; k++) {
              expected[1 + i][j] = Math.fma(a[2 + i][k], b[k][j], expected[1 + i][j]);
            }
          }
        }
        for (Tiles tiles : both()) {
          double[][] sum = Matrices.copy(start);
          tiles.addRows(sum, 1, rows, a, 2, b, from, to, width);
          assertThat(sum).isDeepEqualTo(expected);
          double[] row = start[1].clone();
          tiles.addRow(row, a[2], b, from, to, width);
          assertThat(row).containsExactly(expected[1]);
        }
      }
    }
  }

  private static double[] fitted(Tiles tiles) {
    Randomness random = new Seed(2).start();
    double[][] curves = random.normals(60, 25);
    double[] x = Tabulate.values(60, i -> i % 5 == 0 ? Double.NaN : curves[i][3] + random.normal());
    for (int i = 1; i < curves.length; i += 4) {
      curves[i][i % 25] = Double.NaN;
    }
    Tiles before = TileChoice.replace(tiles);
    try {
      return Fregmice.formula("y ~ x")
          .set("impute", "{m: 2, iterations: 2}")
          .set("analysis.compare", "[]")
          .fit(Data.of(60).scalar("x", x).curve("y", Tabulate.values(25, t -> t), curves))
          .coefficient("fregmice", "x")
          .stream()
          .flatMapToDouble(
              point -> DoubleStream.of(point.estimate(), point.margin(), point.bandMargin()))
          .toArray();
    } finally {
      TileChoice.replace(before);
    }
  }

  @Test
  void aJobHasTheSameDigitsWithVectorsAndWithout() {
    assertThat(fitted(both().get(1))).hasSize(75).containsExactly(fitted(both().get(0)));
  }
}
