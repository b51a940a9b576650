package io.fregmice.model;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.infer.Pooled;
import io.fregmice.message.InputException;
import io.fregmice.model.formula.Formula;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.FromR;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected values are those of lme4, lmerTest, clubSandwich and mgcv. */
class MixedModelTest {
  private static final Path MICE = FromR.file("mice.csv");
  private static final String MODEL = "analysis.covariance=model";

  private static Map<String, double[]> variances(Cohorts.Run run) {
    return run.results().methods().get(0).goodness().variances().components().stream()
        .collect(
            Collectors.toMap(
                each -> (each.group() + " " + each.term()).strip(), Variances.Component::values));
  }

  @ParameterizedTest
  @CsvSource({
    "intercept, y ~ x + diet + (1 | id)",
    "slope, y ~ x + (x | id)",
    "apart, y ~ x + (1 + x || id)",
    "nested, y ~ x + (1 | id/session)",
    "crossed, y ~ x + (1 + x | id) + (1 | rater)"
  })
  void aScalarHasLmersEstimatesErrorsFreedomAndVariances(String name, String formula) {
    FromR expected = new FromR(name);
    Cohorts.Run run = Cohorts.run(MICE, formula, MODEL);
    expected.check("estimate", run, "fregmice", Pooled::estimate, 0.001);
    expected.check("model.se", run, "fregmice", Pooled::standardError, 0.001);
    expected.check("model.df", run, "fregmice", Pooled::df, 0.1);
    assertThat(variances(run).keySet()).isEqualTo(expected.under("variance.").keySet());
    expected
        .under("variance.")
        .forEach(
            (key, value) ->
                assertThat(variances(run).get(key)[0])
                    .as(key)
                    .isCloseTo(value, withinPercentage(0.01)));
  }

  @ParameterizedTest
  @CsvSource({
    "intercept, y ~ x + diet + (1 | id)",
    "slope, y ~ x + (x | id)",
    "nested, y ~ x + (1 | id/session)"
  })
  void theRobustCovarianceIsCr2AtTheOutermostLevel(String name, String formula) {
    Cohorts.Run run = Cohorts.run(MICE, formula);
    new FromR(name).check("robust.se", run, "fregmice", Pooled::standardError, 0.01);
    new FromR(name).check("robust.df", run, "fregmice", Pooled::df, 0.01);
  }

  @Test
  void crossedTermsTakeTheModelsCovarianceAndSaySo() {
    Cohorts.Run run = Cohorts.run(MICE, "y ~ x + (1 + x | id) + (1 | rater)");
    new FromR("crossed").check("model.se", run, "fregmice", Pooled::standardError, 0.001);
    assertThat(run.events()).contains("crossed-terms");
  }

  @Test
  void aJointTestIsLmerTests() {
    assertThat(
            Cohorts.run(MICE, "y ~ x + diet + (1 | id)", MODEL)
                .results()
                .methods()
                .get(0)
                .jointTests()
                .get(0)
                .test()
                .pValue())
        .isCloseTo(new FromR("intercept").value("diet"), withinPercentage(0.1));
  }

  @Test
  void aSlopeFarFromItsOriginLosesNoDigits() {
    FromR expected = new FromR("year");
    Cohorts.Run run = Cohorts.run(MICE, "y ~ year + (1 + year | id)", MODEL);
    assertThat(run.estimates("fregmice", "year")[0])
        .isCloseTo(expected.value("estimate"), withinPercentage(0.01));
    assertThat(run.errors("year")[0]).isCloseTo(expected.value("se"), withinPercentage(0.01));
    assertThat(variances(run).get("id year")[0])
        .isCloseTo(expected.value("variance"), withinPercentage(0.01));
  }

  @Test
  void aSmoothAndTheVariancesShareOneRestrictedLikelihood() {
    FromR expected = new FromR("smooth");
    Cohorts.Run run = Cohorts.run(MICE, "y ~ x + s(year) + (1 | id)", MODEL);
    assertThat(run.estimates("fregmice", "x")[0])
        .isCloseTo(expected.value("x"), withinPercentage(0.1));
    assertThat(run.errors("x")[0]).isCloseTo(expected.value("se"), withinPercentage(0.1));
    assertThat(variances(run).get("Residual")[0])
        .isCloseTo(expected.value("residual"), withinPercentage(0.1));
  }

  @Test
  void aCurvesVariancesAreLmersAtEachPoint() {
    Map<String, double[]> ours = variances(Cohorts.run(MICE, "Y ~ x + (1 | id)"));
    for (int t = 1; t <= 5; t++) {
      int point = t - 1;
      new FromR("curve")
          .under(t + ".")
          .forEach(
              (key, value) ->
                  assertThat(ours.get(key)[point]).as(key).isCloseTo(value, withinPercentage(0.5)));
    }
  }

  /** Its points are then one scalar over and over, whose errors are perfectly correlated. */
  @ParameterizedTest
  @ValueSource(strings = {"y ~ x + (1 + x | id) + (1 | rater)", "y ~ x + diet + (1 | id)"})
  void aFlatCurveHasItsScalarsModelErrors(String formula, @TempDir Path folder) {
    List<List<String>> lines = Tables.lines(MICE);
    int y = lines.get(0).indexOf("y");
    Path flat =
        Tables.write(
            folder.resolve("flat.csv"),
            "id,rater,x,diet,"
                + IntStream.range(0, 80).mapToObj(t -> "y_" + t).collect(joining(",", "", "\n"))
                + Tables.read(MICE).stream()
                    .map(
                        row ->
                            Stream.concat(
                                    Stream.of("id", "rater", "x", "diet"),
                                    Collections.nCopies(80, lines.get(0).get(y)).stream())
                                .map(row::get)
                                .collect(joining(",", "", "\n")))
                    .collect(joining()));
    FromR expected = new FromR(formula.contains("rater") ? "crossed" : "intercept");
    for (Pooled value : Cohorts.run(flat, formula, MODEL).term("fregmice", "x").values()) {
      assertThat(value.estimate()).isCloseTo(expected.value("estimate.x"), withinPercentage(0.1));
      assertThat(value.standardError())
          .isCloseTo(expected.value("model.se.x"), withinPercentage(0.5));
      assertThat(value.df()).isCloseTo(expected.value("model.df.x"), withinPercentage(1));
    }
  }

  @Test
  void aVarianceOfZeroIsLeastSquaresWithANotice(@TempDir Path folder) {
    // Every pair has the mean that the line gives it.
    Path file =
        Tables.write(
            folder.resolve("pairs.csv"),
            "pair,x,y\n"
                + IntStream.range(0, 40)
                    .mapToObj(
                        i ->
                            i / 2
                                + ","
                                + i / 2
                                + ","
                                + (Math.floorDiv(i, 2) + (i % 2 - 0.5) * (1 + i / 2 % 3))
                                + "\n")
                    .collect(joining()));
    Cohorts.Run run = Cohorts.run(file, "y ~ x + (1 | pair)", MODEL);
    assertThat(run.events()).contains("variance-zero");
    assertThat(run.results().events().warnings()).isEmpty();
    assertThat(variances(run).get("pair (Intercept)")[0]).isZero();
    assertThat(run.errors("x")[0])
        .isCloseTo(Cohorts.run(file, "y ~ x", MODEL).errors("x")[0], within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"y ~ x, data.cluster=subject", "y ~ x + (1 | subject), impute.m=2"})
  void aResponseThatIsRepeatedBesideVaryingPredictorsIsWarnedOf(
      String formula, String key, @TempDir Path folder) {
    Path file =
        Tables.write(
            folder.resolve("days.csv"),
            "subject,x,y\n"
                + IntStream.range(0, 60)
                    .mapToObj(i -> i / 3 + "," + Math.sin(i) + "," + Math.cos(i / 3 * 7) + "\n")
                    .collect(joining()));
    assertThat(Cohorts.run(file, formula, key).events()).contains("response-repeated");
    assertThat(Cohorts.run(MICE, "y ~ x", "data.cluster=id").events())
        .doesNotContain("response-repeated");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y ~ x; data.cluster=[id, session]; is in another id",
        "y ~ x + (1 + x | id:year); impute.m=2; cannot be told from the residuals",
        "I(y > 0) ~ x + (1 | id); impute.m=2; data.cluster",
        "y ~ x + (1 | id); data.weights=year; data.cluster",
        "y ~ x * (1 | id); impute.m=2; must stand alone",
        "y ~ x + (1 | id) + (1 + x | id); impute.m=2; twice",
        "y ~ x + (Y | id); impute.m=2; scalars only",
        "y ~ x + (1 | mouse); impute.m=2; mouse",
        "y ~ x + (1 | id) + (1 | rater); data.missing=[3]; every row needs one",
        "y ~ x + (1 | id); analysis.subset=id == 2; one value of id"
      })
  void badLevelsAreRefusedWithARemedy(String formula, String key, String words) {
    assertThatThrownBy(() -> Cohorts.run(MICE, formula, key))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void aFormulaIsWrittenAsLme4ExpandsIt() {
    Formula formula = Formula.parse("y ~ (v || a/b) + x - 1");
    assertThat(formula)
        .hasToString("y ~ x + (1 | b:a) + (0 + v | b:a) + (1 | a) + (0 + v | a) - 1");
    assertThat(Formula.parse(formula.toString())).isEqualTo(formula);
  }
}
