package io.fregmice.infer;

import static io.fregmice.testing.Cohorts.changed;
import static io.fregmice.testing.Cohorts.hidden;
import static io.fregmice.testing.Cohorts.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.app.CohortJob;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.model.Analysis;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.pipeline.Fitted;
import io.fregmice.testing.Cohorts;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuestionsTest {
  private static final Cohort COHORT = Cohorts.simulate(Cohorts.BASIC, 1, "n=60").complete();

  private static Cohort withGroups(int count, IntUnaryOperator group) {
    return Cohorts.plus(
        COHORT,
        Column.of(
            Variable.factor("g", IntStream.range(0, count).mapToObj(j -> "l" + j).toList()),
            IntStream.range(0, COHORT.size()).mapToDouble(group::applyAsInt).toArray()));
  }

  private static Fitted fitted(Cohorts.Run run) {
    return run.results().methods().get(0);
  }

  @Test
  void twoGroupsOfCurvesHaveWelchsDfUnderEqualVariances() {
    Cohorts.Run run = run(withGroups(2, i -> i < 6 ? 1 : 0), "y ~ g");
    double welch = Math.pow(1 / 6.0 + 1 / 54.0, 2) / (1 / (36.0 * 5) + 1 / (54.0 * 54 * 53));
    assertThat(run.term("fregmice", "gl1").values()[3].df()).isCloseTo(welch, within(1e-9));
    assertThat(run.term("fregmice", "(Intercept)").values()[3].df()).isCloseTo(53, within(1e-9));
    assertThat(run.events()).doesNotContain("few-clusters");
  }

  @ParameterizedTest
  @CsvSource({"1, One subject alone", "3, under 4 degrees of freedom"})
  void aRareLevelGetsOneWarningForAllMethods(int subjects, String words) {
    Cohort cohort = hidden(withGroups(2, i -> i < subjects ? 1 : 0), "x", i -> i > 50);
    assertThat(run(cohort, "y ~ g + x").results().events().warnings())
        .filteredOn(warning -> warning.contains("gl1"))
        .singleElement()
        .asString()
        .contains(words);
  }

  @Test
  void aLevelThatOnlyTheCompleteCasesLackIsWarnedOfThere() {
    Cohort cohort = hidden(withGroups(2, i -> i < 12 ? 1 : 0), "x", i -> i < 10);
    assertThat(run(cohort, "y ~ g + x").results().events().warnings())
        .filteredOn(warning -> warning.contains("gl1"))
        .singleElement()
        .asString()
        .startsWith("[cca]");
  }

  /** For q independent means of k subjects each, η = (q + 1)(k − 1)/2, however it is found. */
  @ParameterizedTest
  @ValueSource(ints = {10, 15})
  void aJointTestOfGroupMeansHasItsClosedFormDf(int groups) {
    Cohort cohort = Cohorts.clustered(withGroups(groups, i -> i % groups), i -> i);
    Cohorts.Run run = run(cohort, "x ~ g - 1");
    List<Contrast> means =
        fitted(run).terms().stream().map(term -> term.term().contrast()).toList();
    assertThat(fitted(run).pool().freedom().df(Contrast.testedTogether(means).get(0)))
        .isCloseTo((groups + 1) * (60.0 / groups - 1) / 2, within(1e-9));
    assertThat(run.events().contains("df-approximated")).isEqualTo(groups > 12);
  }

  @Test
  void aJointTestThatTheSubjectsCannotSupportHasNoPValue() {
    Cohort cohort = Cohorts.clustered(withGroups(30, i -> i % 30), i -> i);
    Cohorts.Run run = run(cohort, "x ~ g - 1");
    assertThat(fitted(run).jointTests().get(0).test().pValue()).isNaN();
    assertThat(run.events()).contains("test-skipped");
  }

  @Test
  void aJointTestOfFunctionsDoesNotDependOnTheReferenceLevel() {
    Significance[] tests =
        IntStream.range(0, 2)
            .mapToObj(
                shift ->
                    fitted(run(withGroups(3, i -> (i + shift) % 3), "y ~ g + x"))
                        .jointTests()
                        .get(0)
                        .test())
            .toArray(Significance[]::new);
    assertThat(tests[1].statistic()).isCloseTo(tests[0].statistic(), within(1e-4));
    assertThat(tests[1].pValue()).isCloseTo(tests[0].pValue(), within(0.02));
  }

  @Test
  void theWindowMeanOfStraightLinesIsTheRegressionAtItsMiddle() {
    double[][] ends = COHORT.column("y").rows();
    DoubleFunction<IntToDoubleFunction> at = t -> i -> ends[i][0] + t * ends[i][20];
    Cohort lines = changed(COHORT, "y", (i, g, y) -> at.apply(g / 20.0).applyAsDouble(i));
    Cohort middle =
        Cohorts.clustered(
            changed(COHORT, "z", (i, g, z) -> at.apply(0.37).applyAsDouble(i)), i -> i);
    Pooled window =
        fitted(run(lines, "y ~ x", "analysis.windows={a: [0.13, 0.61]}")).windows().get(1).value();
    Pooled direct = run(middle, "z ~ x").term("fregmice", "x").values()[0];
    assertThat(new double[] {window.estimate(), window.standardError(), window.df()})
        .containsExactly(
            new double[] {direct.estimate(), direct.standardError(), direct.df()}, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          y ~ x + arm | analysis.tests={a: [x, arn]}     | analysis.tests.a: 'arn' is not a term of the model. Did you mean 'arm'?
          y ~ x       | analysis.tests={a: []}           | analysis.tests.a: no terms are listed
          y ~ x       | analysis.windows={a: [0.5, 1.5]} | analysis.windows.a: 0.5 to 1.5 is not within the grid of y (0 to 1)
          y ~ x       | analysis.windows={a: [0.5, 0.2]} | analysis.windows.a: this is not a stretch
          z ~ x       | analysis.windows={a: [0, 1]}     | no coefficient function
          """)
  void badQuestionsAreRefusedBeforeAnyWork(String formula, String setting, String message) {
    assertThatThrownBy(
            () -> CohortJob.running(Cohorts.job(formula, setting), COHORT, List.of(), new Events()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aSurfaceIsTestedByItsComponentsWhateverItsUnits() {
    Cohort cohort =
        hidden(
            changed(COHORT, "y", (i, t, y) -> y + 0.6 * Cohorts.mean(COHORT.column("w").rows()[i])),
            "y",
            i -> i % 6 == 0);
    Significance test = run(cohort, "y ~ x + z + w").term("fregmice", "w").test();
    assertThat(test.kind()).isEqualTo(Significance.Kind.COMPONENTS);
    assertThat(
            run(changed(cohort, "w", (i, t, w) -> 1000 * w), "y ~ x + z + w")
                .term("fregmice", "w")
                .test()
                .pValue())
        .isCloseTo(test.pValue(), withinPercentage(10));
  }

  /** Of 100 cohorts, a test at the 5% level rejects at most 12 in all but 1 run in 600. */
  @ParameterizedTest
  @CsvSource({
    "z ~ x + w, 0, 0, 12",
    "z ~ x + w, 1.5, 90, 100",
    "y ~ x + w, 0, 0, 12",
    "y ~ x + w, 1.5, 90, 100"
  })
  void aCurvesTestHoldsItsLevelAndHasPower(String formula, double size, int least, int most) {
    String response = formula.substring(0, 1);
    Inference inference =
        new Inference(CovarianceType.ROBUST, Intervals.of(0.95, QuantileType.T), 200);
    int rejections = 0;
    for (int seed = 0; seed < 100; seed++) {
      Cohort plain = Cohorts.simulate(Cohorts.BASIC, seed, "n=80").complete();
      Cohort cohort =
          changed(
              plain, response, (i, t, y) -> y + size * Cohorts.mean(plain.column("w").rows()[i]));
      Events events = new Events();
      Layout layout =
          Layout.forAnalysis(
              Cohorts.job(formula, "analysis.basis.response=6").analysis().model(cohort::variable),
              cohort,
              events);
      Pool pool =
          Pool.of(
              new Analysis(layout, cohort)
                  .fit(cohort, events)
                  .estimate(inference.wanted(layout), events));
      rejections +=
          TermResult.of(layout, pool, inference, new Seed(seed)).get(2).test().pValue() <= 0.05
              ? 1
              : 0;
    }
    assertThat(rejections).isBetween(least, most);
  }
}
