package io.fregmice.math.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LinearAlgebraTest {
  private static double[][] naiveProduct(double[][] a, double[][] b) {
    return Arrays.stream(a)
        .map(
            row ->
                IntStream.range(0, b[0].length)
                    .mapToDouble(
                        j -> IntStream.range(0, b.length).mapToDouble(k -> row[k] * b[k][j]).sum())
                    .toArray())
        .toArray(double[][]::new);
  }

  private static void assertClose(double[][] actual, double[][] expected) {
    assertThat(Matrices.flatten(actual)).containsExactly(Matrices.flatten(expected), within(1e-9));
  }

  @Property(tries = 60, seed = "1")
  void productsMatchTheirDefinitions(
      @ForAll @IntRange(min = 1, max = 70) int rows,
      @ForAll @IntRange(min = 1, max = 40) int left,
      @ForAll @IntRange(min = 1, max = 40) int right) {
    Randomness random = new Seed(rows).start();
    double[][] a = random.normals(rows, left);
    double[][] b = random.normals(rows, right);
    double[] weights = random.normals(rows);
    double[][] weighted =
        Matrices.transpose(
            IntStream.range(0, rows)
                .mapToObj(i -> Matrices.scaled(weights[i], a[i]))
                .toArray(double[][]::new));
    assertClose(Matrices.multiply(weighted, b), naiveProduct(weighted, b));
    assertClose(Matrices.crossProduct(a, weights, b), naiveProduct(weighted, b));
    assertClose(Matrices.gram(a, weights), naiveProduct(weighted, a));
  }

  @Property(tries = 40, seed = "2")
  void factorizationsRebuildAndInvert(@ForAll @IntRange(min = 1, max = 140) int size) {
    Randomness random = new Seed(size).start();
    double[][] a = Matrices.gram(random.normals(2 * size + 3, size));
    double[] x = random.normals(size);
    Cholesky factor = Cholesky.of(a);
    Eigen eigen = Eigen.of(a);
    assertClose(Matrices.gram(factor.upper()), a);
    assertClose(Matrices.gram(eigen.loadings(size)), a);
    assertClose(naiveProduct(naiveProduct(a, factor.inverse()), a), a);
    assertThat(factor.solve(Matrices.combineRows(x, a))).containsExactly(x, within(1e-9));
    assertThat(factor.logDeterminant())
        .isCloseTo(Arrays.stream(eigen.values()).map(Math::log).sum(), within(1e-9));
  }

  @Test
  void aSemidefiniteFactorFindsTheDependentColumn() {
    double[][] a =
        Matrices.gram(new double[][] {{1, 2, 3, 1}, {1, 0, 1, 5}, {1, 7, 8, 2}, {1, 3, 4, 4}});
    Cholesky factor = Cholesky.semidefinite(a);
    assertThat(IntStream.range(0, 4).filter(factor::isDependent).toArray()).containsExactly(2);
    assertClose(Matrices.gram(factor.upper()), a);
  }

  @Test
  void whatIsNotANumberOrNotDefiniteIsNeverPassedOn() {
    double[][] undefined = {{1, Double.NaN}, {Double.NaN, 1}};
    double[][] indefinite = {{1, 2}, {2, 1}};
    List<Runnable> uses =
        List.of(
            () -> Cholesky.of(undefined).inverse(),
            () -> Cholesky.of(new double[][] {{Double.POSITIVE_INFINITY}}).logDeterminant(),
            () -> Cholesky.of(indefinite).solve(new double[] {1, 1}),
            () -> Cholesky.of(indefinite).upper(),
            () -> Cholesky.semidefinite(undefined),
            () -> Cholesky.semidefinite(indefinite).upper(),
            () -> Cholesky.semidefinite(new double[][] {{0, 1}, {1, 0}}).upper(),
            () -> Eigen.of(new double[][] {{Double.NaN}}));
    assertThat(uses)
        .allSatisfy(use -> assertThatThrownBy(use::run).isInstanceOf(ArithmeticException.class));
  }

  @Test
  void shapesThatDoNotFitAreRefused() {
    double[][] wide = new double[2][3];
    List<Runnable> uses =
        List.of(
            () -> Matrices.multiply(wide, wide),
            () -> Matrices.dot(new double[2], new double[3]),
            () -> Matrices.addScaled(new double[3], 1, new double[2]),
            () -> Matrices.gram(new double[][] {{1}, {1, 2}}),
            () -> Cholesky.of(wide));
    assertThat(uses)
        .allSatisfy(use -> assertThatThrownBy(use::run).isInstanceOf(IllegalStateException.class));
  }
}
