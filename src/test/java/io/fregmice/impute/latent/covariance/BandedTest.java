package io.fregmice.impute.latent.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.impute.latent.margin.Interval;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The linear-time recursions beside dense algebra, and the fit beside a known covariance. */
class BandedTest {
  private final Randomness random = new Seed(1).start();

  /** A level of the subject's, an AR(1) and white noise, on a scale that grows along t. */
  private static double[][] truth(int points) {
    double[][] covariance = new double[points][points];
    for (int s = 0; s < points; s++) {
      for (int t = 0; t < points; t++) {
        covariance[s][t] =
            (1 + 2.0 * s / points)
                * (1 + 2.0 * t / points)
                * (0.5 + Math.pow(0.9, Math.abs(s - t)) + (s == t ? 0.3 : 0));
      }
    }
    return covariance;
  }

  private double[][] sample(int rows, double[][] covariance) {
    return Matrices.multiply(
        random.normals(rows, covariance.length), Cholesky.of(covariance).upper());
  }

  private static BandedNormal fitted(double[][] rows, int knots, int order) {
    BandSums sums = new BandSums(Knots.of(knots, rows[0].length), order);
    sums.add(rows, Matrices.filled(rows.length, 1));
    return BandedNormal.of(sums.standardised(1));
  }

  /** Returns (Q + W'D W)⁻¹ in the curve's units, by dense algebra. */
  private static double[][] covariance(BandedNormal normal) {
    int points = normal.sds().length;
    double[][] w = normal.knots().rowsAt(Ordering.all(points));
    double[][] precision = Matrices.crossProduct(w, Matrices.multiply(normal.excess(), w));
    for (int t = 0; t < points; t++) {
      for (int s = Math.max(0, t - normal.order());
          s <= Math.min(points - 1, t + normal.order());
          s++) {
        precision[t][s] += normal.band()[t][s - t + normal.order()];
      }
    }
    double[][] sds = Matrices.diagonal(normal.sds());
    return Matrices.multiply(sds, Matrices.multiply(inverse(precision), sds));
  }

  private static double[][] inverse(double[][] a) {
    DMatrixRMaj matrix = new DMatrixRMaj(a);
    assertThat(CommonOps_DDRM.invert(matrix)).isTrue();
    return matrix.get2DData();
  }

  /** The mean and covariance of the points where a row has NaN, from the textbook's formula. */
  private record Given(int[] gaps, double[] mean, double[][] covariance) {
    static Given of(double[][] covariance, double[] row) {
      int[] gaps = IntStream.range(0, row.length).filter(t -> Double.isNaN(row[t])).toArray();
      int[] seen = SparseRow.pointsOf(row);
      double[][] own = Matrices.submatrix(covariance, gaps);
      if (seen.length == 0) {
        return new Given(gaps, new double[gaps.length], own);
      }
      double[][] cross = Matrices.columns(Matrices.rows(covariance, gaps), seen);
      double[][] slopes = Matrices.multiply(cross, inverse(Matrices.submatrix(covariance, seen)));
      Matrices.addScaled(own, -1, Matrices.multiply(slopes, Matrices.transpose(cross)));
      return new Given(gaps, Matrices.times(slopes, Matrices.entries(row, seen)), own);
    }
  }

  private static double[] hidden(double[] row, int from, int to, int step) {
    double[] hidden = row.clone();
    for (int t = from; t < to; t += step) {
      hidden[t] = Double.NaN;
    }
    return hidden;
  }

  @ParameterizedTest
  @CsvSource({
    "0, 40, 1",
    "0, 9, 1",
    "12, 30, 1",
    "33, 40, 1",
    "17, 18, 1",
    "1, 40, 3",
    "0, 40, 13"
  })
  void gapsHaveTheConditionalDistribution(int from, int to, int step) {
    double[][] rows = sample(200, truth(40));
    BandedNormal normal = fitted(rows, 6, 3);
    double[] known = hidden(rows[0], from, to, step);
    Given expected = Given.of(covariance(normal), known);
    BandedHole hole = new BandedHole(normal, known);
    double[] vector = random.normals(40);
    double[] product = Matrices.times(expected.covariance, Matrices.entries(vector, expected.gaps));
    assertThat(Matrices.entries(hole.mean(known, new double[40]), expected.gaps))
        .containsExactly(expected.mean, within(1e-6));
    assertThat(Matrices.entries(hole.covarianceTimes(vector), expected.gaps))
        .containsExactly(product, within(1e-5));
    Moments moments = new Moments(2);
    for (int draw = 0; draw < 20_000; draw++) {
      double[] noise = hole.noise(random);
      moments.add(new double[] {Matrices.dot(vector, noise), Matrices.sum(noise)});
    }
    assertThat(moments.variance(0))
        .isCloseTo(
            Matrices.dot(product, Matrices.entries(vector, expected.gaps)), withinPercentage(4));
    assertThat(moments.variance(1))
        .isCloseTo(Matrices.sum(Matrices.flatten(expected.covariance)), withinPercentage(4));
  }

  @Test
  void sweepsReachTheSameDistribution() {
    double[][] rows = sample(200, truth(40));
    BandedNormal normal = fitted(rows, 6, 3);
    Given expected = Given.of(covariance(normal), hidden(rows[0], 5, 28, 1));
    Interval[] intervals = new Interval[40];
    Arrays.fill(intervals, 5, 28, new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    Moments moments = new Moments(23);
    for (int sweep = 0; sweep < 150_000; sweep++) {
      new BandedSweep(normal).inPlace(rows[0], new double[40], RowIntervals.of(intervals), random);
      moments.add(Matrices.entries(rows[0], expected.gaps));
    }
    assertThat(moments.means()).containsExactly(expected.mean, within(0.1));
    assertThat(moments.sds())
        .containsExactly(
            IntStream.range(0, 23).mapToDouble(j -> Math.sqrt(expected.covariance[j][j])).toArray(),
            within(0.05));
  }

  @Test
  void theFitPredictsNearlyAsWellAsTheTruthAndKnowsItsErrors() {
    double[][] truth = truth(300);
    BandedNormal normal = fitted(sample(2_000, truth), 32, BandedCovariance.ORDER);
    double[] pattern = hidden(new double[300], 100, 200, 1);
    BandedHole hole = new BandedHole(normal, pattern);
    double errors = 0;
    double spread = 0;
    for (double[] row : sample(2_000, truth)) {
      double[] error =
          Arrays.copyOfRange(
              Matrices.difference(hole.mean(Matrices.sum(row, pattern), new double[300]), row),
              100,
              200);
      double[] noise = hole.noise(random);
      errors += Matrices.dot(error, error) / 2_000;
      spread += Matrices.dot(noise, noise) / 2_000;
    }
    double[][] best = Given.of(truth, pattern).covariance;
    double least = IntStream.range(0, 100).mapToDouble(j -> best[j][j]).sum();
    assertThat(errors).isCloseTo(least, withinPercentage(5));
    assertThat(spread).isCloseTo(least, withinPercentage(5));
  }

  @Test
  void constantPointsAndExactLinesAreNoObstacle() {
    double[][] lines = new double[80][60];
    for (double[] row : lines) {
      double slope = random.normal();
      Arrays.setAll(row, t -> slope * Math.max(0, t - 20));
    }
    double[] known = hidden(lines[0], 10, 45, 1);
    BandedHole hole = new BandedHole(fitted(lines, 10, BandedCovariance.ORDER), known);
    assertThat(
            Arrays.copyOfRange(
                Matrices.sum(hole.mean(known, new double[60]), hole.noise(random)), 10, 45))
        .containsExactly(Arrays.copyOfRange(lines[0], 10, 45), within(0.5));
  }
}
