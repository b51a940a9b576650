package io.fregmice.impute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.diagnostics.Check;
import io.fregmice.impute.plan.Choices;
import io.fregmice.study.Population;
import io.fregmice.testing.Cohorts;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What is chosen for the user, and what is said when the choice cannot be sound. */
class ChoicesTest {
  private static final Cohort COMPLETE = Cohorts.simulate(Cohorts.BASIC, 1, "n=200").complete();
  private static final Cohort GAPS = Cohorts.hidden(COMPLETE, "x", i -> i % 3 == 0);

  private static Choices choices(Cohorts.Run run) {
    return run.results().plans().get(0).choices();
  }

  @Test
  void aNormalMainEffectKeepsThePapersDrawAndDigits() {
    Cohorts.Run run = Cohorts.run(GAPS, "y ~ x + z");
    assertThat(choices(run).reasons()).isEmpty();
    assertThat(run.imputed("x"))
        .isEqualTo(
            Cohorts.run(GAPS, "y ~ x + z", "impute.compatible=false", "impute.margins=normal")
                .imputed("x"));
  }

  @Test
  void anInteractionIsDrawnCompatiblyOrWarnedOf() {
    Cohorts.Run run = Cohorts.run(GAPS, "y ~ x*z", "impute.iterations=10");
    assertThat(choices(run).reasons())
        .singleElement()
        .asString()
        .contains("compatibly", "interaction");
    assertThat(run.results().events().warnings()).isEmpty();
    assertThat(Cohorts.run(GAPS, "y ~ x*z", "impute.compatible=false").events())
        .contains("term-left-out");
    assertThat(
            Cohorts.run(GAPS, "y ~ x*arm", "impute.compatible=false", "impute.by=[arm]").events())
        .doesNotContain("term-left-out");
    assertThat(Cohorts.run(GAPS, "y ~ x*z", "impute.iterations=1").events())
        .contains("few-iterations");
  }

  @Test
  void zerosAreImputedInRunsAndNothingIsNegative() {
    Cohort zeros = Cohorts.changed(COMPLETE, "w", (i, t, w) -> Math.max(0, Math.expm1(w)));
    for (String formula : List.of("w ~ z", "z ~ w")) {
      List<Column> drawn =
          Cohorts.run(Cohorts.hidden(zeros, "w", i -> i % 2 == 0), formula, "impute.iterations=6")
              .completed()
              .stream()
              .map(cohort -> cohort.column("w"))
              .toList();
      assertThat(drawn.stream().flatMapToDouble(Column::values).min().orElseThrow()).isZero();
      assertThat(
              drawn.stream()
                  .flatMapToDouble(Column::values)
                  .map(w -> w == 0 ? 1 : 0)
                  .average()
                  .orElseThrow())
          .isCloseTo(
              zeros.column("w").values().map(w -> w == 0 ? 1 : 0).average().orElseThrow(),
              within(0.05));
      assertThat(drawn)
          .allSatisfy(
              column ->
                  assertThat(switches(column))
                      .isCloseTo(switches(zeros.column("w")), withinPercentage(15)));
    }
  }

  private static double switches(Column column) {
    return Arrays.stream(column.rows())
        .mapToLong(
            row ->
                IntStream.range(1, row.length)
                    .filter(t -> (row[t] == 0) != (row[t - 1] == 0))
                    .count())
        .sum();
  }

  @Test
  void theCheckFindsTheKnownErrorOfASoundDraw() {
    // x is 0.5 z plus standard noise, so z removes a fifth of its variance.
    Check check =
        Cohorts.run(
                Cohorts.hidden(
                    Cohorts.simulate(Cohorts.BASIC, 2, "n=2000").complete(), "x", i -> i % 3 == 0),
                "x ~ z",
                "impute.m=10")
            .results()
            .checks()
            .get(0);
    assertThat(check.hidden()).isBetween(110L, 120L);
    assertThat(check.cover()).isCloseTo(0.9, within(0.08));
    assertThat(check.errorRatio()).isCloseTo(Math.sqrt(0.8 * (1 + 1 / 25.0)), within(0.12));
    assertThat(check.outside()).isLessThan(0.01);
  }

  @Test
  void theCheckWarnsOfTooNarrowDrawsAndOfExtrapolation() {
    Cohort wide =
        Cohorts.simulate(Cohorts.BASIC, 3, "n=200", "variables.y.covariance=exp(-20*abs(s - t))")
            .complete();

    assertThat(
            Cohorts.run(
                    Cohorts.hidden(wide, "y", i -> i < 15),
                    "y ~ x",
                    "impute.m=20",
                    "impute.pve=0.05",
                    "impute.margins=normal")
                .events())
        .contains("check-cover");
    Cohort far = Cohorts.changed(GAPS, "z", (i, t, z) -> i % 3 == 0 ? z + 40 : z);
    assertThat(Cohorts.run(far, "x ~ z").events()).contains("drift");
    assertThat(
            Cohorts.run(Cohorts.changed(GAPS, "z", (i, t, z) -> i % 3 == 0 ? z + 6 : z), "x ~ z")
                .events())
        .contains("check-outside");
  }

  @Test
  void aPredictorOfCountsIsDrawnThroughTheirLogarithm() {
    Population.Data data =
        Cohorts.simulate(
            """
            n: 600
            variables:
              x: {distribution: normal, mean: 0, sd: 1}
              y: {family: poisson, mean: 1, coefficients: {x: 1}}
            missing:
              x: {probability: 0.4}
            analysis: {formula: y ~ x}
            """,
            1);
    assertThat(
            Cohorts.run(data.observed(), "y ~ x", "impute.iterations=8")
                .estimates("fregmice", "x")[0])
        .isCloseTo(1, within(0.08));
  }

  @Test
  void aCellWithNoObservedResponseIsNamed() {
    Cohort groups = Cohorts.changed(COMPLETE, "z", (i, t, z) -> z > 0 ? 1 : 0);
    Cohort cohort =
        Cohorts.hidden(
            groups,
            "x",
            i -> groups.column("z").scalar(i) == 1 && groups.column("arm").scalar(i) == 1);
    assertThat(Cohorts.run(cohort, "x ~ arm*factor(z)").results().events().warnings())
        .filteredOn(message -> message.contains("is never observed"))
        .singleElement()
        .matches(message -> message.contains("arm is b and factor(z) is 1"));
    assertThat(Cohorts.run(cohort, "x ~ arm + factor(z)").events()).doesNotContain("extrapolation");
  }

  private static Cohort counts(int firstCounted) {
    Column counts =
        Cohorts.changed(
                COMPLETE, "y", (i, t, y) -> t < firstCounted ? 0 : Math.rint(Math.exp(2 + y / 4)))
            .column("y");
    return COMPLETE.with(
        new Column(
            Variable.curve("y", VariableType.COUNT, counts.variable().grid()), counts.rows()));
  }

  @Test
  void aNightWithoutCountsIsNamedAndSpoilsNoStandardError() {
    Cohorts.Run run = Cohorts.run(counts(8), "y ~ x");
    assertThat(run.results().events().warnings())
        .anyMatch(message -> message.contains("is the same at t = 0 to 0.35"));
    assertThat(Arrays.stream(run.errors("(Intercept)")).min().orElseThrow()).isGreaterThan(1e-3);
    assertThat(Cohorts.run(counts(0), "y ~ x").events()).doesNotContain("no-events", "separation");
  }

  @Test
  void aConcurrentPredictorOfCountsIsWarnedOf() {
    Cohort cohort = counts(0);
    cohort =
        cohort.with(
            new Column(
                Variable.curve("w", VariableType.CONTINUOUS, cohort.variable("y").grid()),
                Cohorts.simulate(Cohorts.BASIC, 2, "n=200").complete().column("y").rows()));
    assertThat(
            Cohorts.run(
                    Cohorts.hidden(cohort, "w", i -> i < 40),
                    "y ~ concurrent(w)",
                    "analysis.basis={response: 5, predictor: 5}")
                .events())
        .contains("term-left-out");
  }

  @Test
  void aSharpNightDoesNotSendThePiledResponseOffByDay() {
    // A few subjects are up at night, where their values are many times the mean.
    Cohort few =
        Cohorts.simulate(Cohorts.BASIC, 4, "n=30", "variables.y.grid.points=96").complete();
    Cohort days =
        Cohorts.changed(
            few, "y", (i, t, y) -> (t / 6) % 2 == 0 ? (y > 3 ? 6 : 0) : y < -1 ? 0 : 6 + y / 3);
    // Each subject is copied and hidden, so the draws' mean should be the observed one.
    Cohort twice = days.select(IntStream.range(0, 60).map(i -> i % 30).toArray());
    Cohorts.Run run =
        Cohorts.run(
            Cohorts.hidden(twice, "y", i -> i >= 30),
            "y ~ z",
            "impute.m=40",
            "impute.iterations=2",
            "analysis.adapt=false");
    List<Column> drawn =
        run.completed().stream()
            .map(cohort -> cohort.column("y").select(IntStream.range(30, 60).toArray()))
            .toList();
    assertThat(drawn.stream().flatMapToDouble(Column::values).max().orElseThrow())
        .isLessThan(1.1 * days.column("y").range()[1]);
    assertThat(drawn.stream().flatMapToDouble(Column::values).average().orElseThrow())
        .isCloseTo(days.column("y").values().average().orElseThrow(), withinPercentage(10));
    assertThat(run.events()).contains("ceiling");
  }
}
