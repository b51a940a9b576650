package io.fregmice.model.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Resample;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.derived.Calls;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.BasisType;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Events;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.response.Family;
import io.fregmice.model.term.BasisSizes;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.Model;
import io.fregmice.testing.Cohorts;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FitTest {
  private static final Cohort COHORT = Cohorts.simulate(Cohorts.BASIC, 1, "n=60").complete();

  private static Sample sample(Layout layout, Cohort cohort, double[] counts) {
    Designer designer = new Designer(layout, cohort);
    return designer.sample(cohort, new Resample(Ordering.all(cohort.size()), counts, new int[0]));
  }

  private static Cohort withResponse(Family family) {
    if (family == Family.COX) {
      return new Calls(formula(family).calls()).extended(COHORT, Integer::toString);
    }
    if (family.model().ofLevels().isPresent()) {
      Variable levels =
          new Variable(
              "y",
              family == Family.ORDINAL ? VariableType.ORDINAL : VariableType.CATEGORICAL,
              Grid.SCALAR,
              List.of("a", "b", "c"),
              Bounds.NONE);
      return COHORT.with(
          Column.of(
              levels,
              Tabulate.values(COHORT.column("y").rows(), y -> y[10] > 1 ? 2 : y[10] > 0 ? 1 : 0)));
    }
    return family == Family.GAUSSIAN
        ? COHORT
        : Cohorts.changed(
            COHORT,
            "y",
            (i, t, y) -> family == Family.BINOMIAL ? (y > 1 ? 1 : 0) : Math.rint(Math.abs(y)));
  }

  private static Formula formula(Family family) {
    return Formula.parse(
        (family == Family.COX ? "Surv(round(3*exp(mean(y))), z > -0.5)" : "y") + " ~ x + w");
  }

  private static Layout layout(Family family, Cohort cohort) {
    return Layout.forAnalysis(
        new Model(formula(family), family, new BasisSizes(6, 0, 5, BasisType.PS), List.of(), false),
        cohort,
        new Events());
  }

  @Test
  void provisionalFitsOfALargeModelTakeNoStepAndStillReachTheOptimum() {
    Cohort cohort = Cohorts.simulate(Cohorts.BASIC, 1, "n=200").complete();
    Random random = new Random(1);
    StringBuilder formula = new StringBuilder("y ~ x + w");
    for (int j = 0; j < 50; j++) {
      cohort =
          cohort.with(
              Column.of(
                  Variable.scalar("v" + j, VariableType.CONTINUOUS),
                  Tabulate.values(200, i -> random.nextGaussian())));
      formula.append(" + v").append(j);
    }
    Layout layout =
        Layout.forImputation(
            new Model(
                Formula.parse(formula.toString()),
                Family.GAUSSIAN,
                new BasisSizes(12, 0, 5, BasisType.PS),
                List.of(),
                false),
            cohort);
    Sample sample = sample(layout, cohort, Matrices.filled(200, 1));
    Fit settled = Fit.forImputation(layout, sample, null, new double[0], false, new Events());
    double[] start = Tabulate.values(settled.logLambda().length, settled.reml::middle);
    Fit fit = Fit.forImputation(layout, sample, null, start, true, new Events());
    assertThat(fit.logLambda()).containsExactly(start);
    assertThat(fit.optimum.value).isGreaterThan(settled.optimum.value + 5);
    for (int turn = 0; turn < 15; turn++) {
      fit = Fit.forImputation(layout, sample, null, fit.nextLogLambda(), true, new Events());
    }
    assertThat(fit.optimum.value).isLessThan(settled.optimum.value + 5);
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void derivativesMatchFiniteDifferences(Family family) {
    Cohort cohort = withResponse(family);
    Layout layout = layout(family, cohort);
    Reml reml =
        Fit.forAnalysis(layout, sample(layout, cohort, Matrices.filled(60, 1)), new Events()).reml;
    double[] rho =
        Arrays.copyOf(
            new double[] {0.3, -1, 0.5, 1.2},
            layout.blocks().size() + layout.penalisedBlocks().size());
    Criterion.Slopes slopes = reml.at(rho).slopes();
    for (int j = 0; j < rho.length; j++) {
      double[] up = rho.clone();
      double[] down = rho.clone();
      up[j] += 1e-2;
      down[j] -= 1e-2;
      assertThat(slopes.gradient()[j])
          .isCloseTo((reml.at(up).value - reml.at(down).value) / 2e-2, within(1e-3));
      if (family == Family.GAUSSIAN) {
        assertThat(slopes.hessian()[j])
            .containsExactly(
                Matrices.scaled(
                    50,
                    Matrices.difference(
                        reml.at(up).slopes().gradient(), reml.at(down).slopes().gradient())),
                within(1e-3));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void countsAreTheSameAsCopies(Family family) {
    Cohort cohort = withResponse(family);
    Layout layout = layout(family, cohort);
    Cohort copies =
        cohort.select(
            IntStream.range(0, 60)
                .flatMap(i -> IntStream.range(0, 1 + i % 3).map(copy -> i))
                .toArray());
    Fit counted =
        Fit.forAnalysis(
            layout,
            sample(layout, cohort, IntStream.range(0, 60).mapToDouble(i -> 1 + i % 3).toArray()),
            new Events());
    Fit copied =
        Fit.forAnalysis(layout, sample(layout, copies, Matrices.filled(120, 1)), new Events());
    assertThat(counted.coefficients()).containsExactly(copied.coefficients(), within(1e-5));
    assertThat(counted.parameters().scale()).isCloseTo(copied.parameters().scale(), within(1e-7));
  }

  @Test
  void withoutCurvesItIsLeastSquares() {
    // By hand: slope 1.4, intercept 0.5, RSS 0.2 on 2 df, and Σ(x − x̄)² = 5.
    Cohort cohort =
        Cohort.of(
            List.of(
                Column.of(Variable.scalar("x", VariableType.CONTINUOUS), 1, 2, 3, 4),
                Column.of(Variable.scalar("y", VariableType.CONTINUOUS), 2, 3, 5, 6)));
    Cohorts.Run run = Cohorts.run(cohort, "y ~ x", "analysis.covariance=model");
    assertThat(run.estimates("fregmice", "x")).containsExactly(new double[] {1.4}, within(1e-12));
    assertThat(run.estimates("fregmice", "(Intercept)"))
        .containsExactly(new double[] {0.5}, within(1e-12));
    assertThat(run.errors("x")).containsExactly(new double[] {Math.sqrt(0.1 / 5)}, within(1e-12));
    assertThat(run.term("fregmice", "x").values()[0].df()).isEqualTo(2);
    // On 2 df, P(|T| > t) = 1 − t/√(2 + t²), and here t² = 98.
    assertThat(run.term("fregmice", "x").test().pValue())
        .isCloseTo(1 - Math.sqrt(0.98), within(1e-10));
  }

  @Test
  void presmoothingKeepsSmoothCurvesOfLowRankAndRemovesWhatIsRough() {
    Cohort smooth =
        Cohorts.changed(
            COHORT,
            "w",
            (i, t, w) -> COHORT.column("z").scalar(i) + COHORT.column("y").rows()[i][0] * t / 7);
    double[] plain = Cohorts.run(smooth, "x ~ w").estimates("fregmice", "w");
    assertThat(Cohorts.run(smooth, "x ~ w", "analysis.presmooth=fpca").estimates("fregmice", "w"))
        .containsExactly(plain, within(1e-8));
    // A faint zigzag, far under 1% of the variance, that gives the response away.
    Cohort rough =
        Cohorts.changed(
            smooth, "w", (i, t, w) -> w + (t % 2 - 7 / 15.0) * COHORT.column("x").scalar(i) / 100);
    assertThat(Cohorts.run(rough, "x ~ w", "analysis.presmooth=fpca").estimates("fregmice", "w"))
        .containsExactly(plain, within(0.05));
    assertThat(
            Arrays.stream(Cohorts.run(rough, "x ~ w").estimates("fregmice", "w"))
                .map(Math::abs)
                .max()
                .orElseThrow())
        .isGreaterThan(50);
  }
}
