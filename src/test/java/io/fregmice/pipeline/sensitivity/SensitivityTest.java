package io.fregmice.pipeline.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.app.job.Config;
import io.fregmice.app.job.Job;
import io.fregmice.app.job.Study;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.chain.Route;
import io.fregmice.impute.chain.Shift;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.TermResult;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.study.Measures;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Command;
import io.fregmice.testing.Reading;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SensitivityTest {
  private static final Path R = Tables.RESOURCES.resolve("r");
  private static final Cohort COMPLETE = Cohorts.simulate(Cohorts.BASIC, 1, "n=200").complete();

  @TempDir Path folder;

  private static Scenario at(Cohorts.Run run, double... values) {
    return run.results().sensitivity().scenarios().apply(values);
  }

  private static double[] estimates(Scenario scenario, int term) {
    return Arrays.stream(scenario.terms().get(term).values())
        .mapToDouble(Pooled::estimate)
        .toArray();
  }

  private static double share(Cohort cohort, String name) {
    return cohort.select(cohort.groups(List.of("arm")).get("arm=b")).column(name).missingShare();
  }

  @Test
  void aShiftInOneArmMovesItsCoefficientByItsShareOfGaps() {
    Cohort cohort = Cohorts.hidden(COMPLETE, "y", i -> i % 3 == 0);
    Cohorts.Run run =
        Cohorts.run(
            cohort,
            "y ~ arm",
            "sensitivity.a={variable: y, where: {arm: b}, window: [0.3, 0.7], delta: [1e-12, 20]}");
    assertThat(estimates(at(run, 1e-12), 1))
        .containsExactly(run.estimates("fregmice", "armb"), within(1e-9));
    double[] moved =
        Matrices.scaled(
            1 / (20 * share(cohort, "y")),
            Matrices.difference(estimates(at(run, 20), 1), run.estimates("fregmice", "armb")));
    assertThat(new double[] {moved[1], moved[10], moved[19]})
        .containsExactly(new double[] {0, 1, 0}, within(0.1));
    assertThat(at(run, 20).shifts().get("y")).isCloseTo(20, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"y ~ x*z|x|false", "y ~ x|y|true", "y ~ x|x|true"})
  void aShiftDoesNotCompoundInDrawsThatRefit(String formula, String name, boolean clustered) {
    Cohort cohort = Cohorts.hidden(COMPLETE, name, i -> i % 3 == 0);
    Cohorts.Run run =
        Cohorts.run(
            clustered ? Cohorts.clustered(cohort, i -> i / 4) : cohort,
            formula,
            "impute.iterations=6",
            "sensitivity.a={variable: " + name + ", delta: [2]}");
    assertThat(at(run, 2).shifts().get(name)).isCloseTo(2, within(1e-9));
  }

  @Test
  void drawingAsTheOtherArmRemovesTheEffectFromTheGaps() {
    Cohort cohort =
        Cohorts.hidden(
            Cohorts.changed(
                COMPLETE, "z", (i, t, z) -> z / 10 + 5 * COMPLETE.column("arm").scalar(i)),
            "z",
            i -> i % 3 == 0);
    Cohorts.Run run =
        Cohorts.run(
            cohort, "z ~ arm", "sensitivity.a={variable: z, where: {arm: b}, as: {arm: a}}");
    assertThat(estimates(at(run, 1), 1)[0]).isCloseTo(5 * (1 - share(cohort, "z")), within(0.05));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{distribution: poisson, mean: 3}|seed=1|3",
        "{distribution: poisson, mean: 3}|impute.margins=normal|3",
        "{distribution: bernoulli, p: 0.5}|seed=1|0.1667",
        "{grid: [0, 1, 2, 3], family: binomial}|seed=1|0.1667",
        "{distribution: categorical, levels: [a, b, c], probabilities: [2, 1,"
            + " 1]}|sensitivity.a.level=a|0.1667"
      })
  void discreteVariablesMoveOnTheLinkScale(String generator, String key, double rise) {
    // Twice the rate 3, or twice the odds 1.
    Cohort cohort =
        Cohorts.hidden(
            Cohorts.simulate(Cohorts.BASIC, 2, "n=1500", "variables.v=" + generator).complete(),
            "v",
            i -> i % 2 == 0);
    assertThat(
            at(
                    Cohorts.run(
                        cohort,
                        "z ~ v",
                        "sensitivity.a={variable: v, delta: [" + Math.log(2) + "]}",
                        key),
                    Math.log(2))
                .shifts()
                .get("v"))
        .isCloseTo(rise, withinPercentage(15));
  }

  @Test
  void shiftsAgreeWithMice() {
    assertThat(Tables.read(R.resolve("mnar.csv")))
        .hasSize(2)
        .allSatisfy(
            row -> {
              String name = row.get("variable");
              String[] keys = {
                "impute={m: 200, auxiliary: [z, y]}",
                "analysis.family=gaussian",
                "analysis.compare=[]",
                "sensitivity.a={variable: " + name + ", delta: [" + row.get("delta") + "]}"
              };
              Pooled ours =
                  at(
                          Cohorts.run(
                              Reading.of(R.resolve("compatible.csv"), name + " ~ 1", keys)
                                  .data()
                                  .cohort(),
                              name + " ~ 1",
                              keys),
                          Tables.number(row, "delta"))
                      .terms()
                      .get(0)
                      .values()[0];
              assertThat(ours.estimate())
                  .isCloseTo(
                      Tables.number(row, "estimate"),
                      within(
                          3.5
                              * Math.hypot(
                                  Tables.number(row, "mcse"), Math.sqrt(ours.between() / 200))));
            });
  }

  @Test
  void theTrueShiftRestoresCoverage() {
    double[] cover =
        Study.parse(
                Config.parse(Tables.text(Path.of("jobs/mnar-study.yaml")), "study")
                    .set("methods=fregmice"),
                List.of())
            .settings()
            .stream()
            .mapToDouble(
                setting -> Cohorts.measures(setting, 300, "arm").overall(Measures.Stat.COVER).est())
            .toArray();
    assertThat(cover[0]).isLessThan(0.75);
    assertThat(cover[1]).isBetween(0.91, 0.99);
  }

  private static Tipping tipping(double error, double... pValues) {
    return Tipping.of(
        new Entry("a", "x", Map.of(), new double[0], null, null, Map.of()),
        "x",
        IntStream.range(0, pValues.length)
            .mapToObj(k -> new Tipping.Point(k - 2, pValues[k], error))
            .toList(),
        0.05);
  }

  @Test
  void theTippingPointIsTheCrossingNearestZero() {
    // The two-sided normal p-values of z = 1 and 3, between which z = 1.959964 lies.
    Tipping found = tipping(0.1, 0.5, 0.3173105, 0.0026998, 0.02, 0.08);
    assertThat(found.delta()).isCloseTo(-(3 - 1.959964) / 2, within(1e-5));
    assertThat(List.of(found.from(), found.to(), found.pFrom(), found.pTo()))
        .containsExactly(0.0, -1.0, 0.0026998, 0.3173105);
    assertThat(found.crossings()).isEqualTo(2);
    assertThat(found.withinError()).isFalse();
    assertThat(tipping(0.1, 0.04, 0.04, 0.045, 0.06, 0.06).withinError()).isTrue();
    assertThat(tipping(0.1, 0, 0, 0, 0, 0).delta()).isNaN();
  }

  @Test
  void theMonteCarloErrorOfATestIsItsSpreadOverSeeds() {
    Cohort cohort = Cohorts.hidden(COMPLETE.select(Ordering.all(60)), "z", i -> i % 2 == 0);
    Moments moments = new Moments(2);
    for (int seed = 1; seed <= 150; seed++) {
      TermResult term =
          Cohorts.run(cohort, "z ~ x", "impute.m=20", "analysis.compare=[]", "seed=" + seed)
              .term("fregmice", "x");
      moments.add(
          new double[] {
            term.test().statistic(), Tipping.Point.of(0, Scenario.of(List.of(term)).get(0)).error()
          });
    }
    assertThat(moments.mean(1)).isCloseTo(moments.sd(0), withinPercentage(20));
  }

  @Test
  void theSentenceGivesTheBracketAndWhatHeld() {
    Cohort cohort =
        Cohorts.changed(
            COMPLETE,
            "z",
            (i, t, z) ->
                z / 10 + COMPLETE.column("x").scalar(i) + COMPLETE.column("arm").scalar(i));
    // Half of the treated are missing, so a shift of −2 takes their effect of 1 away.
    assertThat(
            Cohorts.run(
                    Cohorts.hidden(cohort, "z", i -> i % 2 == 0),
                    "z ~ x + arm",
                    "sensitivity.a={variable: z, where: {arm: b}, delta: [-2, -1, 0]}")
                .results()
                .sensitivity()
                .sentence(name -> name))
        .contains(
            "x differed from zero throughout",
            "armb no longer differed from zero somewhere between shifts of -1 and -2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"y ~ x*s(z)", "y ~ I(x > 0) + arm*s(z, k = 4)", "x ~ w + I(z^2)"})
  void aFewChangedRowsLeaveTheOthersTheirRandomNumbers(String formula) {
    Cohort complete = Cohorts.simulate(Cohorts.BASIC, 1, "n=900").complete();
    Job job = Cohorts.job(formula, "impute.iterations=2");
    Cohort cohort =
        job.impute()
            .settings()
            .calls(job.analysis().formula())
            .extended(
                Cohorts.hidden(
                    Cohorts.hidden(complete, "x", i -> i % 5 == 0), "z", i -> i % 4 == 0),
                Integer::toString);
    Imputer imputer =
        new Imputer(cohort, job.impute().settings(), job.analysis().model(cohort::variable));
    Shift first = new Shift("x", BitSet.valueOf(new long[] {-1}), 0, 1, 1, 1, Map.of());
    List<double[]> draws =
        Stream.of(List.<Shift>of(), List.of(first))
            .map(
                shifts ->
                    Matrices.flatten(
                        imputer
                            .impute(new Seed(1), 1, Route.PLAIN, shifts, new Events())
                            .rows()
                            .get("z")))
            .toList();
    // Of independent draws with an SD near 0.8, over half would differ by this much.
    assertThat(
            Arrays.stream(Matrices.difference(draws.get(0), draws.get(1)))
                .filter(move -> Math.abs(move) > 0.3)
                .count())
        .isLessThan(225 / 4);
  }

  @Test
  void aFinishedJobComputesOnlyWhatIsAdded() {
    List<Object> job =
        List.of(
            "--data",
            R.resolve("compatible.csv"),
            "--formula",
            "y ~ x + g",
            "--set",
            "impute={m: 2, iterations: 3}",
            "--set",
            "sensitivity.a={variable: x, delta: [0, 1]}");
    Path out = folder.resolve("grown");
    Command.ok("run", job, "--out", out);
    assertThat(Tables.where(out.resolve("sensitivity.csv"), "a", "0"))
        .extracting(row -> row.get("estimate") + row.get("std.error"))
        .isEqualTo(
            Tables.where(out.resolve("coefficients.csv"), "method", "fregmice").stream()
                .map(row -> row.get("estimate") + row.get("std.error"))
                .toList());
    List<String> more =
        Command.set("sensitivity.b={variable: g, where: {event: 1}, delta: [0, 2]}");
    assertThat(Command.ok("run", job, more, "--out", out).err())
        .contains("4 of 4 sensitivity streams");
    assertThat(Command.ok("run", job, more, "--out", folder.resolve("whole")).err())
        .contains("6 of 6 sensitivity streams");
    assertThat(Tables.csvFiles(out))
        .containsKeys("shifts.csv", "tipping.csv")
        .isEqualTo(Tables.csvFiles(folder.resolve("whole")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{variable: z, delta: [1]}|z has no gaps",
        "{variable: y, where: {z: 7}, delta: [1]}|sensitivity.a.where",
        "{variable: y, window: [0, 2], delta: [1]}|0 to 1",
        "{variable: y, delta: {from: 0, to: 1, points: 10001}}|limit",
        "{variable: y, as: {z: 1}, delta: [1]}|either delta"
      })
  void anEntryThatCannotActIsRefused(String entry, String words) {
    assertThatThrownBy(
            () ->
                Cohorts.run(
                    Cohorts.hidden(COMPLETE, "y", i -> i < 9), "y ~ z", "sensitivity.a=" + entry))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void aShiftOntoABoundIsWarnedOf() {
    Cohort cohort = Cohorts.hidden(COMPLETE, "x", i -> i < 50);
    Cohort bounded =
        cohort.with(
            new Column(
                cohort.variable("x").withBounds(new Bounds(-5, 5)), cohort.column("x").rows()));
    assertThat(Cohorts.run(bounded, "x ~ z", "sensitivity.a={variable: x, delta: [1]}").events())
        .doesNotContain("shift-on-bound");
    assertThat(Cohorts.run(bounded, "x ~ z", "sensitivity.a={variable: x, delta: [9]}").events())
        .contains("shift-on-bound");
  }
}
