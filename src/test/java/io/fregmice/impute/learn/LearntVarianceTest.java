package io.fregmice.impute.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.chain.Route;
import io.fregmice.impute.chain.Shift;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.plan.Choices;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Seed;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Events;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Sketch;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One arm's residuals are three times the size of the other's, and so must its imputations be. */
class LearntVarianceTest {
  private static final double RATIO = 3;

  private static PlannedModel plan(Cohorts.Run run, String name) {
    return run.results().plans().stream()
        .filter(plan -> plan.layout().response().name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** Returns the root mean square of a function of one arm's values, where those were hidden. */
  private static double size(
      List<Cohort> cohorts, Cohort observed, String name, int arm, Cohorts.Change residual) {
    Moments squares = new Moments(1);
    Column seen = observed.column(name);
    for (Cohort cohort : cohorts) {
      for (int row : seen.incomplete()) {
        for (int t = 0; row % 2 == arm && t < seen.width(); t++) {
          if (Double.isNaN(seen.rows()[row][t])) {
            squares.add(0, Math.pow(residual.of(row, t, cohort.column(name).rows()[row][t]), 2));
          }
        }
      }
    }
    return Math.sqrt(squares.mean(0));
  }

  /** The hidden values' own residuals are the reference, and chance moves either by about 5%. */
  private static void matchesTheHiddenValues(
      Cohorts.Run run, Sketch sketch, String name, Cohorts.Change residual) {
    for (int arm = 0; arm < 2; arm++) {
      assertThat(size(run.completed(), sketch.observed(), name, arm, residual))
          .as("arm " + arm)
          .isCloseTo(
              size(List.of(sketch.complete()), sketch.observed(), name, arm, residual),
              withinPercentage(18));
    }
  }

  private static double sd(int row) {
    return row % 2 == 0 ? 1 : RATIO;
  }

  @ParameterizedTest
  @CsvSource({
    "scalar, 1200, 1, auto",
    "dense, 500, 15, false",
    "partly, 500, 15, false",
    "banded, 500, 60, true",
    "sparse, 700, 30, auto"
  })
  void aNormalResponse(String kind, int rows, int points, String banded) {
    Sketch sketch = new Sketch(rows, 1);
    double[] arm = sketch.halves("arm");
    double[] x = sketch.normal("x");
    double[][] noise = sketch.noise(points, 3);
    sketch.curve(
        "y", VariableType.CONTINUOUS, points, (i, t) -> arm[i] + x[i] + sd(i) * noise[i][t]);
    switch (kind) {
      case "sparse" -> sketch.hidePoints("y", (i, t) -> sketch.chance(0.8));
      case "partly", "banded" -> sketch.hidePoints("y", (i, t) -> i % 5 < 2 && t > points / 3);
      default -> sketch.hide("y", i -> i % 5 < 2);
    }
    Cohorts.Run run =
        Cohorts.run(
            sketch.observed(),
            "y ~ arm + x",
            "analysis.compare=[]",
            "impute.margins=normal",
            "impute.iterations=6",
            "impute.models.y.banded=" + banded);
    Choices choices = plan(run, "y").choices();
    assertThat(choices.learnt().variances()).contains("arm");
    assertThat(choices.sparse()).isEqualTo(kind.equals("sparse"));
    assertThat(choices.banded()).isEqualTo(kind.equals("banded"));
    matchesTheHiddenValues(run, sketch, "y", (i, t, value) -> value - arm[i] - x[i]);
  }

  @ParameterizedTest
  @CsvSource({"POWER, 1", "POWER, 10", "EMPIRICAL, 1", "EMPIRICAL, 10"})
  void aSkewedOrPiledAuxiliary(MarginType margin, int points) {
    Sketch sketch = new Sketch(points == 1 ? 1500 : 600, 2);
    sketch.halves("arm");
    double[] x = sketch.normal("x");
    sketch.scalar("y", i -> x[i] + sketch.random.normal());
    double[][] noise = sketch.noise(points, 3);
    boolean piled = margin == MarginType.EMPIRICAL;
    DoubleUnaryOperator shown = z -> piled ? Math.max(0, z + 2) : Math.exp(0.3 * z);
    sketch.curve(
        "w",
        VariableType.CONTINUOUS,
        points,
        (i, t) -> shown.applyAsDouble(x[i] + sd(i) * noise[i][t]));
    sketch.hide("w", i -> i % 5 < 2);
    Cohorts.Run run =
        Cohorts.run(
            sketch.observed(), "y ~ arm + x", "impute.auxiliary=[w]", "impute.iterations=6");
    assertThat(plan(run, "w").choices().margin()).isEqualTo(margin);
    assertThat(plan(run, "w").choices().learnt().variances()).contains("arm");
    matchesTheHiddenValues(
        run, sketch, "w", (i, t, value) -> (piled ? value - 2 : Math.log(value) / 0.3) - x[i]);
  }

  @ParameterizedTest
  @CsvSource({"1, 3000", "10, 800"})
  void aSkewedResponse(int points, int rows) {
    Sketch sketch = new Sketch(rows, 3);
    double[] arm = sketch.halves("arm");
    double[] x = sketch.normal("x");
    sketch.curve(
        "y",
        VariableType.CONTINUOUS,
        points,
        (i, t) -> arm[i] + x[i] + sd(i) * (sketch.random.exponential() - 1));
    sketch.hide("y", i -> i % 5 < 2);
    Cohorts.Run run = Cohorts.run(sketch.observed(), "y ~ arm + x");
    assertThat(plan(run, "y").choices().margin()).isEqualTo(MarginType.RESIDUAL);
    matchesTheHiddenValues(run, sketch, "y", (i, t, value) -> value - arm[i] - x[i]);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void repeatedVisits(int points) {
    Sketch sketch = new Sketch(1600, 4);
    double[] arm = sketch.halves("arm");
    double[] own = sketch.random.normals(400);
    IntUnaryOperator subject = row -> row / 8 * 2 + row % 2;
    double[][] noise = sketch.noise(points, 3);
    sketch.curve(
        "y",
        VariableType.CONTINUOUS,
        points,
        (i, t) -> arm[i] + sd(i) * (own[subject.applyAsInt(i)] + noise[i][t]));
    sketch.hide("y", i -> i % 5 < 2);
    Cohorts.Run run =
        Cohorts.run(
            Cohorts.clustered(sketch.observed(), subject), "y ~ arm", "impute.iterations=6");
    assertThat(plan(run, "y").choices().per()).isEqualTo(Level.VISIT);
    matchesTheHiddenValues(run, sketch, "y", (i, t, value) -> value - arm[i]);
  }

  /**
   * With x standard normal and y of SD exp(0.6 x) about 0.3 x, the mean of x given y is found by
   * quadrature. A draw that took the variance as equal would miss how it grows with |y|.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCompatibleDrawWeighsAVarianceThatDependsOnItself(boolean visits) {
    Sketch sketch = new Sketch(3000, 5);
    double[] x = sketch.normal("x");
    double[] y =
        sketch.scalar("y", i -> 0.3 * x[i] + Math.exp(0.6 * x[i]) * sketch.random.normal());
    sketch.hide("x", i -> i % 5 < 2);
    Cohort observed = sketch.observed();
    Cohorts.Run run =
        Cohorts.run(
            visits ? Cohorts.clustered(observed, row -> row / 3) : observed,
            "y ~ x",
            "impute.iterations=8");
    assertThat(plan(run, "x").choices().compatible()).isTrue();
    assertThat(plan(run, "x").outcome().variances()).containsExactly("x");
    for (DoublePredicate stretch :
        List.<DoublePredicate>of(v -> v < -1.5, v -> Math.abs(v) < 0.5, v -> v > 1.5)) {
      Moments errors = new Moments(1);
      for (int row : observed.column("x").incomplete()) {
        if (stretch.test(y[row])) {
          run.completed()
              .forEach(cohort -> errors.add(0, cohort.column("x").scalar(row) - meanGiven(y[row])));
        }
      }
      assertThat(errors.mean(0)).isCloseTo(0, within(0.15));
    }
  }

  private static double meanGiven(double y) {
    double total = 0;
    double sum = 0;
    for (double x : Grid.even(-6, 6, 241).points()) {
      double z = (y - 0.3 * x) / Math.exp(0.6 * x);
      double density = Math.exp(-(x * x + z * z) / 2 - 0.6 * x);
      total += density;
      sum += x * density;
    }
    return sum / total;
  }

  @Test
  void aShiftIsInTheVariablesOwnUnitsInBothArms() {
    Sketch sketch = new Sketch(300, 6);
    sketch.halves("arm");
    sketch.scalar("y", i -> sd(i) * sketch.random.normal());
    Cohort observed = sketch.hide("y", i -> i % 5 < 2).observed();
    Job job =
        Cohorts.job("y ~ arm", "impute.margins=normal", "sensitivity.a={variable: y, delta: [2]}");
    Imputer imputer =
        new Imputer(observed, job.impute().settings(), job.analysis().model(observed::variable));
    assertThat(imputer.plans().get(0).choices().learnt().variances()).containsExactly("arm");
    Function<List<Shift>, double[]> drawn =
        shifts ->
            Matrices.flatten(
                imputer
                    .impute(new Seed(1), 100, Route.PLAIN, shifts, new Events())
                    .rows()
                    .get("y"));
    assertThat(
            Matrices.difference(
                drawn.apply(List.of(job.sensitivity().get(0).shift(2, observed))),
                drawn.apply(List.of())))
        .containsExactly(Matrices.filled(120, 2), within(1e-9));
  }
}
