package io.fregmice.impute.latent.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.margin.Interval;
import io.fregmice.impute.latent.margin.RowIntervals;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.math.spline.Grid;
import io.fregmice.testing.Cohorts;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CovarianceTest {
  /** An AR(1) with ρ = 0.8 and variance 4 is its own Markov target, so α changes nothing. */
  private static final ConditionalNormal AR =
      new ConditionalNormal(
          IntStream.range(0, 4)
              .mapToObj(
                  s ->
                      IntStream.range(0, 4)
                          .mapToDouble(t -> 4 * Math.pow(0.8, Math.abs(s - t)))
                          .toArray())
              .toArray(double[][]::new),
          0.3);

  private final Randomness random = new Seed(1).start();

  @Test
  void aConditionalDrawFollowsTheClosedForm() {
    double[] known = {3, Double.NaN, 1, -10};
    ConditionalNormal.Hole hole = AR.hole(known);
    Moments noise = new Moments(4);
    IntStream.range(0, 50_000).forEach(draw -> noise.add(hole.noise(random)));
    assertThat(hole.mean(AR.pulls(new double[][] {known})[0])[1])
        .isCloseTo(0.8 / 1.64 * (3 + 1), within(1e-6));
    assertThat(noise.mean(1)).isCloseTo(0, within(0.02));
    assertThat(noise.variance(1)).isCloseTo(4 * 0.36 / 1.64, within(0.02));
  }

  @Test
  void gibbsSweepsReachTheMeanOfAnOrthant() {
    // Two standard normals of correlation ρ, both positive, have the mean (1 + ρ)/(2√(2π) P), with
    // P = 1/4 + asin(ρ)/2π.
    Interval positive = new Interval(0, Double.POSITIVE_INFINITY);
    Interval free = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    double[] latents = {1, 1, 0, 0};
    Moments moments = new Moments(4);
    for (int sweep = 0; sweep < 100_000; sweep++) {
      AR.sweepInPlace(
          latents,
          new double[4],
          RowIntervals.of(new Interval[] {positive, positive, free, free}),
          random);
      moments.add(latents);
    }
    double mean = 2 * 1.8 / (2 * Math.sqrt(2 * Math.PI) * (0.25 + Math.asin(0.8) / (2 * Math.PI)));
    assertThat(moments.means())
        .containsExactly(new double[] {mean, mean, 0.8 * mean, 0.64 * mean}, within(0.05));
  }

  @Test
  void theComponentsOfSparseCurvesAreRecovered() {
    Grid grid = Grid.even(0, 1, 30);
    List<SparseRow> rows =
        IntStream.range(0, 2_000)
            .mapToObj(
                i -> {
                  double[] scores = random.normals(2);
                  double[] row =
                      Arrays.stream(grid.points())
                          .map(
                              t ->
                                  random.uniform() < 0.85
                                      ? Double.NaN
                                      : scores[0]
                                          + scores[1] * Math.cos(Math.PI * t)
                                          + 0.5 * random.normal())
                          .toArray();
                  return SparseRow.of(row, row);
                })
            .toList();
    ReducedRank fitted = ReducedRank.choose(grid, rows);
    assertThat(fitted.rank()).isBetween(2, 3);
    assertThat(fitted.noise()).isCloseTo(0.25, within(0.02));
    for (int s = 0; s < 30; s += 7) {
      for (int t = 0; t < 30; t += 7) {
        assertThat(Matrices.dot(fitted.components()[s], fitted.components()[t]))
            .isCloseTo(
                1 + Math.cos(Math.PI * grid.at(s)) * Math.cos(Math.PI * grid.at(t)), within(0.25));
      }
    }
  }

  @Test
  void aSubjectsPartIsTheBestLinearPrediction() {
    // With variances 3 and 1, three visits of mean 2 give a part of mean 2 × 9/10 and variance
    // 3/10.
    int size = 40_000;
    double[] parts = random.normals(size / 4);
    Column column =
        Column.of(
            Variable.scalar("y", VariableType.CONTINUOUS),
            IntStream.range(0, size)
                .mapToDouble(i -> Math.sqrt(3) * parts[i / 4] + random.normal())
                .toArray());
    Cohort cohort = Cohorts.clustered(Cohort.of(List.of(column)), i -> i / 4);
    SubjectEffects effects =
        new SubjectEffects(
            cohort.structure(),
            Grid.SCALAR,
            Turn.once(cohort, Ordering.all(size)).resample(),
            column.rows());
    Moments drawn = new Moments(1);
    for (int draw = 0; draw < 20_000; draw++) {
      drawn.add(
          effects
              .given(
                  Ordering.all(4),
                  Arrays.asList(new double[] {1}, new double[] {2}, new double[] {3}, null),
                  random)[3]);
    }
    assertThat(drawn.mean(0)).isCloseTo(1.8, within(0.06));
    assertThat(drawn.variance(0)).isCloseTo(0.3, within(0.02));
  }
}
