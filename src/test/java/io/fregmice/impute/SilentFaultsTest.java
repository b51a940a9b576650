package io.fregmice.impute;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.likelihood.FollowUp;
import io.fregmice.model.response.Family;
import io.fregmice.model.response.ResponseModel;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Command;
import io.fregmice.testing.Reading;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs in which a number could be wrong with nothing said. All data are simulated. */
class SilentFaultsTest {
  private static final Cohort BASIC = Cohorts.simulate(Cohorts.BASIC, 1, "n=120").complete();

  @TempDir Path folder;
  private final Randomness random = new Seed(1).start();

  /** Writes a row for each number below the size. NaN is missing. */
  private Path file(String header, int size, IntFunction<double[]> row) {
    return Tables.write(
        folder.resolve("simulated.csv"),
        IntStream.range(0, size)
            .mapToObj(row)
            .map(
                values ->
                    Arrays.stream(values)
                        .mapToObj(value -> Double.isNaN(value) ? "NA" : Words.exact(value))
                        .collect(joining(",")))
            .collect(joining("\n", header + "\n", "\n")));
  }

  private static double unless(boolean missing, double value) {
    return missing ? Double.NaN : value;
  }

  @Test
  void aVariableThatIsConstantWithinSubjectsOfOneGroupIsFilled() {
    Path file =
        file(
            "subject,arm,dose,y",
            120,
            i ->
                new double[] {
                  Math.floorDiv(i, 3),
                  i < 60 ? 0 : 1,
                  unless(i % 4 == 1, i < 60 ? Math.sin(Math.floorDiv(i, 3)) : random.normal()),
                  random.normal()
                });
    assertThat(
            Arrays.stream(
                Cohorts.run(file, "y ~ arm + dose", "data.cluster=subject", "impute.by=arm")
                    .imputed("dose")))
        .hasSize(4 * 30)
        .allMatch(Double::isFinite);
  }

  @Test
  void groupsMayNotSplitASubjectWhoseOwnVariableIsMissing() {
    Path file =
        file(
            "subject,phase,age,y",
            80,
            i ->
                new double[] {
                  Math.floorDiv(i, 2),
                  i % 2,
                  unless(i < 10, Math.floorDiv(i, 2)),
                  unless(i % 9 == 0, random.normal())
                });
    assertThatThrownBy(
            () -> Cohorts.run(file, "y ~ phase + age", "data.cluster=subject", "impute.by=phase"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("impute.by", "age");
    assertThat(Cohorts.run(file, "y ~ phase", "data.cluster=subject", "impute.by=phase").events())
        .contains("subjects-split");
  }

  @Test
  void aStreamThatLeavesAGapOrChangesAValueIsStopped() {
    Column observed = Column.of(Variable.scalar("x", VariableType.CONTINUOUS), 1, Double.NaN);
    Imputer.requireCompleted(observed, new double[][] {{1}, {2}});
    assertThatThrownBy(() -> Imputer.requireCompleted(observed, observed.rows()))
        .hasMessageContaining("left a gap in x");
    assertThatThrownBy(() -> Imputer.requireCompleted(observed, new double[][] {{2}, {2}}))
        .hasMessageContaining("changed an observed value");
  }

  @Test
  void theFirstDeathHasAHazardThoughTheResampleLacksIt() {
    // Three at risk with η = 0 give Λ = 1/3, so the density η − e^η/3 falls again as η grows.
    ResponseModel.Density density =
        Family.COX
            .model()
            .density(
                new double[] {1, 2, 3},
                FollowUp.of(new double[] {1, 1, 1}),
                new double[3][1],
                new double[] {0, 2, 1});
    for (double eta : new double[] {-1, 0, 5}) {
      assertThat(density.at(0, new double[] {eta}))
          .isCloseTo(eta - Math.exp(eta) / 3, within(1e-12));
    }
  }

  @Test
  void timesThatDifferByRoundingAreTied() {
    double[][] rows =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    new double[] {
                      (1 + random.below(5)) / 10.0,
                      random.bernoulli(0.8),
                      random.normal(),
                      40 + random.below(400) / 10.0
                    })
            .toArray(double[][]::new);
    String formula = "Surv(time, died) ~ x";
    double[] exact =
        Cohorts.run(file("time,died,x,age", 100, i -> rows[i]), formula).estimates("fregmice", "x");
    assertThat(
            Cohorts.run(
                    file(
                        "time,died,x",
                        100,
                        i ->
                            new double[] {
                              (rows[i][3] + rows[i][0]) - rows[i][3], rows[i][1], rows[i][2]
                            }),
                    formula)
                .estimates("fregmice", "x"))
        .containsExactly(exact, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDerivedVariableWithTwoObservedValuesKeepsItsFormula(boolean inFile) {
    Path file =
        file(
            "a,b,y," + (inFile ? "ratio" : "other"),
            30,
            i ->
                new double[] {
                  unless(i > 15, i + 1),
                  unless(i < 14, i),
                  random.normal(),
                  unless(i < 14 || i > 15, (i + 1.0) / i)
                });
    Cohorts.Run run =
        Cohorts.run(file, "y ~ ratio", "variables={ratio: {derive: a/b}, b: {min: 1}}");
    assertThat(run.completed())
        .allSatisfy(
            cohort ->
                assertThat(IntStream.range(0, 30))
                    .allSatisfy(
                        i ->
                            assertThat(cohort.column("ratio").scalar(i))
                                .isCloseTo(
                                    cohort.column("a").scalar(i) / cohort.column("b").scalar(i),
                                    within(1e-9))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a > 0", "1 - g", "g*(a > 0)"})
  void aDerivedVariableThatCanTakeOnlyTwoValuesIsBinary(String definition) {
    Path file =
        file(
            "a,g,x",
            60,
            i ->
                new double[] {
                  unless(i % 5 == 0, random.normal()),
                  unless(i % 7 == 0, random.bernoulli(0.5)),
                  random.normal()
                });
    assertThat(
            Reading.of(file, "d ~ x", "variables.d.derive=" + definition)
                .data()
                .cohort()
                .variable("d")
                .type())
        .isEqualTo(VariableType.BINARY);
  }

  @Test
  void aTotalFixesItsSubjectsPartInEveryRow() {
    // The total is known at each subject's second visit only.
    Path file =
        file(
            "subject,base,change,total,y",
            90,
            i -> {
              double base = Math.sin(Math.floorDiv(i, 3));
              double change = random.normal();
              return new double[] {
                Math.floorDiv(i, 3),
                unless(i < 15, base),
                change,
                unless(i % 3 != 1, base + change),
                random.normal()
              };
            });
    assertThat(
            Cohorts.run(
                    file,
                    "y ~ total",
                    "data.cluster=subject",
                    "variables.total.derive=base + change")
                .imputed("base"))
        .containsExactly(
            IntStream.range(0, 4 * 15)
                .mapToDouble(j -> Math.sin(Math.floorDiv(j % 15, 3)))
                .toArray(),
            within(1e-9));
  }

  @Test
  void aCountFarBeyondTheObservedOnesIsCappedAndWarnedOf() {
    Path file =
        file(
            "x,count",
            400,
            i -> {
              double x = i == 0 ? 12 : random.normal();
              return new double[] {
                x, unless(i % 2 == 0, random.poisson(Math.exp(2.5 + Math.min(x, 3))))
              };
            });
    Cohorts.Run run =
        Cohorts.run(file, "count ~ x", "variables.count.type=count", "impute.margins=normal");
    assertThat(run.events()).contains("mean-capped").contains("check-extreme");
    assertThat(run.imputed("count")[0])
        .isCloseTo(
            10 * (1 + run.results().cohort().column("count").range()[1]), withinPercentage(10));
  }

  @Test
  void aDerivedValueOutOfItsRangeIsWarnedOf() {
    Path file =
        file(
            "x,y",
            60,
            i -> {
              double y = i == 0 ? -40 : 5 + random.normal();
              return new double[] {unless(i == 0, y + random.normal() / 4), y};
            });
    assertThat(
            Cohorts.run(
                    file,
                    "y ~ twice",
                    "variables.twice={derive: 2*x, min: 0}",
                    "impute.compatible=false")
                .events())
        .contains("derived-out-of-range");
  }

  @Test
  void aResampleTooSmallForTheResponsesModelIsSoftened() {
    for (int size : new int[] {12, 120}) {
      Cohort cohort = Cohorts.hidden(BASIC.select(Ordering.all(size)), "x", i -> i < 2);
      assertThat(Cohorts.run(cohort, "y ~ x*z").events().contains("resample-softened"))
          .isEqualTo(size == 12);
    }
  }

  @ParameterizedTest
  @CsvSource({"4, true", "20, false"})
  void shortChainsAreSaidToBeUnjudged(int iterations, boolean said) {
    Cohort one = Cohorts.hidden(BASIC, "x", i -> i < 20);
    assertThat(
            Cohorts.run(
                    Cohorts.hidden(one, "z", i -> i > 100),
                    "z ~ x",
                    "impute.iterations=" + iterations)
                .events()
                .contains("convergence-unjudged"))
        .isEqualTo(said);
    assertThat(Cohorts.run(one, "z ~ x", "impute.iterations=" + iterations).events())
        .doesNotContain("convergence-unjudged");
  }

  @Test
  void onlyAComparisonThatWasAskedForIsWarnedOf() {
    Cohort cohort = Cohorts.hidden(Cohorts.hidden(BASIC, "x", i -> i < 60), "z", i -> i >= 60);
    Cohorts.Run run = Cohorts.run(cohort, "y ~ x + z");
    assertThat(run.events()).contains("comparison-skipped");
    assertThat(run.results().events().warnings()).noneMatch(text -> text.contains("comparison"));
    assertThat(
            Cohorts.run(cohort, "y ~ x + z", "analysis.compare=cca").results().events().warnings())
        .anyMatch(text -> text.contains("comparison"));
  }

  @Test
  void warningsGoWhereTheAnswerGoesAndOfferNothingInForce() {
    Path file =
        file(
            "x,z,y",
            60,
            i -> {
              double x = random.normal();
              return new double[] {
                unless(i < 3, x), random.normal(), i < 3 ? 200 : 3 * x + random.normal()
              };
            });
    List<Object> job =
        List.of(
            "run",
            "--data",
            file,
            "--formula",
            "y ~ x + z",
            Command.set(
                "impute.m=3", "impute.compatible=false", "variables.x={min: -900, max: 900}"));
    Command.ok(job, "--out", folder.resolve("out"));
    for (String name : List.of("answer.txt", "methods.txt")) {
      assertThat(Tables.text(folder.resolve("out").resolve(name)))
          .contains("Warning: Imputations of x drifted", "x.compatible to true")
          .doesNotContain("min and max", "sparse");
    }
  }
}
