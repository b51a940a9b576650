package io.fregmice.impute.latent.margin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.math.probability.StandardNormal;
import io.fregmice.testing.Cohorts;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarginsTest {
  private final Randomness random = new Seed(1).start();

  private static Values values(double[] sample, double mean) {
    double[][] rows = Matrices.transpose(new double[][] {sample});
    return new Values(
        rows,
        Collections.nCopies(sample.length, new double[] {mean}).toArray(double[][]::new),
        Matrices.filled(sample.length, 1));
  }

  private static ShapeFinder finder(double[] sample) {
    DoubleSummaryStatistics range = Arrays.stream(sample).summaryStatistics();
    return new ShapeFinder(
        Variable.scalar("x", VariableType.CONTINUOUS),
        values(sample, range.getAverage()),
        new double[] {range.getMin(), range.getMax()});
  }

  private double[] sample(DoubleUnaryOperator ofNormal) {
    return Arrays.stream(random.normals(20_000)).map(ofNormal).toArray();
  }

  @Test
  void onlyWhatIsNotNormalGetsAMargin() {
    assertThat(finder(sample(z -> 50 + 5 * z)).departure()).isEmpty();
    assertThat(finder(sample(Math::exp)).departure()).contains("skewness");
    assertThat(finder(sample(z -> Math.max(0, z))).departure()).contains("50% of its values are 0");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -3})
  void aPowerTransformUndoesTheSkewAndIsInverted(double shift) {
    double[] sample = sample(z -> Math.exp(0.7 * z) + shift);
    PowerMargin margin =
        PowerMargin.of(finder(sample).shape(MarginType.POWER, ""), values(sample, 0));
    double[] latents =
        Arrays.stream(sample).map(value -> margin.interval(0, 0, value).lower()).toArray();
    assertThat(Arrays.stream(latents).map(latent -> margin.value(0, 0, latent)).toArray())
        .containsExactly(sample, within(1e-9));
    // A log-normal's λ is 0. Yeo and Johnson's stops there too, for values that may be negative.
    assertThat(margin.lambda()).isCloseTo(0, within(0.05));
  }

  @Test
  void aPileIsAnIntervalOfItsOwnProbability() {
    double[] sample = sample(z -> Math.max(0, z - 0.5));
    Interval zero =
        new EmpiricalMargin(finder(sample).shape(MarginType.EMPIRICAL, ""), values(sample, 0))
            .interval(0, 0, 0);
    assertThat(zero.lower()).isInfinite();
    assertThat(zero.upper()).isCloseTo(0.5, within(0.03));
  }

  @Test
  void aResidualMarginKeepsTheMeanAndTheZeros() {
    double[] sample = sample(z -> Math.max(0, Math.exp(z) - 1));
    Margin margin =
        new ResidualMargin(
            finder(sample).shape(MarginType.RESIDUAL, ""),
            values(sample, Cohorts.mean(sample)),
            false);
    double[] drawn =
        Arrays.stream(random.normals(400_000)).map(latent -> margin.value(0, 7, latent)).toArray();
    assertThat(Cohorts.mean(drawn)).isCloseTo(7, withinPercentage(1.5));
    assertThat(Arrays.stream(drawn).filter(value -> value == 0).count() / 4e5)
        .isCloseTo(0.5, within(0.015));
  }

  @Test
  void onAThinCurveALargeMeanDoesNotInheritTheRatiosOfSmallOnes() {
    // Values are uniform from 50 to 150, but 3% of the rows were fitted a mean of 1.
    double[][] rows =
        Tabulate.rows(5_000, i -> Tabulate.values(2, t -> 50 + 100 * random.uniform()));
    double[][] means = Tabulate.rows(5_000, i -> Matrices.filled(2, i < 150 ? 1 : 100));
    Shape shape =
        new Shape(
            MarginType.RESIDUAL,
            "",
            new Bounds(0, Double.POSITIVE_INFINITY),
            new double[] {50, 150},
            new double[0],
            1);
    Margin margin =
        new ResidualMargin(shape, new Values(rows, means, Matrices.filled(5_000, 1)), true);
    // Those rows weigh a tenth as much as the rest, so the ratios' 98th percentile is an ordinary
    // one.
    assertThat(margin.value(0, 50, StandardNormal.quantile(0.98))).isBetween(70.0, 75.0);
    assertThat(margin.value(0, 100, 6)).isEqualTo(1.05 * 150);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 400})
  void countsFollowTheNegativeBinomial(double mean) {
    // A Poisson count of exponential rate is geometric: P(Y ≤ k) = 1 − (μ/(1 + μ))^(k + 1).
    double[] sample =
        DoubleStream.generate(() -> random.poisson(-mean * Math.log(random.openUniform())))
            .limit(100_000)
            .toArray();
    Margin margin = new CountMargin(values(sample, mean));
    for (double count : new double[] {0, mean, 3 * mean}) {
      Interval interval = margin.interval(0, mean, count);
      assertThat(StandardNormal.cdf(interval.upper()))
          .isCloseTo(1 - Math.pow(mean / (1 + mean), count + 1), within(0.005));
      assertThat(margin.value(0, mean, interval.draw(0, 1, random))).isEqualTo(count);
    }
  }
}
