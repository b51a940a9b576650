package io.fregmice.impute.latent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.draw.Evidence;
import io.fregmice.impute.draw.Misfit;
import io.fregmice.impute.draw.Predictive;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.impute.latent.covariance.DenseCovariance;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Seed;
import io.fregmice.testing.Weighing;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Draws from a fit that is exactly N(1, 4), beside posteriors found by quadrature. */
class BatchTest {
  private static final int SIZE = 20_000;
  private static final int[] GAPS = IntStream.range(2, SIZE).toArray();

  /** The first two rows train the covariance: residuals of ±√2 on one degree of freedom. */
  private static LatentFit fit(Bounds support) {
    Variable variable = Variable.scalar("x", VariableType.CONTINUOUS);
    Column observed =
        Column.of(
            variable, IntStream.range(0, SIZE).mapToDouble(i -> i < 2 ? 1 : Double.NaN).toArray());
    Means means =
        new Means(
            (data, rows) ->
                Arrays.stream(rows).mapToObj(row -> new double[] {1}).toArray(double[][]::new),
            rows -> new double[][] {{Math.sqrt(2)}, {-Math.sqrt(2)}},
            1);
    return new LatentModel(
            observed,
            support,
            Margins.normal(variable),
            (turn, rows) -> means,
            new Scatter(VarianceModel.EQUAL, null, VarianceModel.EQUAL),
            null,
            new DenseCovariance(observed, Recipients.of(observed, GAPS), 1),
            "")
        .fit(Turn.once(Cohort.of(List.of(observed.meanFilled())), new int[] {0, 1}));
  }

  private static void follows(
      LatentFit fit, Predictive sampler, DoubleUnaryOperator logLikelihood) {
    double[] sums = new double[3];
    for (double x = -15; x < 15; x += 1e-3) {
      Matrices.addScaled(
          sums,
          fit.model().support.contains(x)
              ? Math.exp(logLikelihood.applyAsDouble(x) - (x - 1) * (x - 1) / 8)
              : 0,
          new double[] {1, x, x * x});
    }
    double mean = sums[1] / sums[0];
    double sd = Math.sqrt(sums[2] / sums[0] - mean * mean);
    Moments drawn = new Moments(1);
    Arrays.stream(sampler.draw(Recipients.of(fit.model().observed, GAPS), new Seed(1).start()))
        .forEach(drawn::add);
    assertThat(drawn.mean(0)).isCloseTo(mean, within(4 * sd / Math.sqrt(SIZE)));
    assertThat(drawn.sd(0)).isCloseTo(sd, within(4 * sd / Math.sqrt(SIZE)));
  }

  private static Evidence evidence(
      DoubleUnaryOperator logLikelihood, DoubleFunction<Misfit> misfit) {
    return new Weighing(Structure.independent(SIZE), new double[SIZE], logLikelihood, misfit);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NEGATIVE_INFINITY, 0.5})
  void eachSamplerFollowsItsPosterior(double min) {
    LatentFit fit = fit(new Bounds(min, Double.POSITIVE_INFINITY));
    follows(fit, fit, x -> 0);
    // y = 2 from N(x, 1), in closed form.
    DoubleUnaryOperator normal = x -> -(2 - x) * (2 - x) / 2;
    follows(
        fit,
        fit.given(
            evidence(
                normal,
                x -> new Misfit(new double[] {2 - x}, new double[][] {{1}}, new double[] {1}))),
        normal);
    // y = 3 from Poisson(e^(x/2)), by slice steps.
    DoubleUnaryOperator poisson = x -> 3 * x / 2 - Math.exp(x / 2);
    follows(fit, fit.given(evidence(poisson, null)), poisson);
  }
}
