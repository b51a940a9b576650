package io.fregmice.model;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.app.output.CohortResults;
import io.fregmice.impute.Imputation;
import io.fregmice.infer.Inference;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.TermResult;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pipeline.Pipeline;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.FromR;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values are those of R's survey and mitools. One stratum has a single PSU. */
class SurveyTest {
  private static final Path SURVEY = FromR.file("survey.csv");
  private static final List<String> DESIGN =
      List.of("data.weights=weight", "data.strata=stratum", "data.psu=psu");

  private static String[] keys(String... more) {
    return Stream.concat(DESIGN.stream(), Stream.of(more)).toArray(String[]::new);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '~',
      value = {
        "linear; y; age + x; fregmice; impute.m=2",
        "poisson; count; age + x; fregmice; analysis.family=poisson",
        "cox; Surv(time, died); age + x; fregmice; impute.m=2",
        "domain; y; race + x; fregmice; analysis.subset=race != \"black\" & age > 30",
        "domain; y; race + x; fregmice; analysis.subset=race %in% c('other', \"white\") & (age >"
            + " 30) == TRUE",
        "domain; y; race + x; fregmice; analysis.subset=!age <= 30 & (!race == 'black' | FALSE)",
        "cases; y; age + z; cca; impute.m=2"
      })
  void estimatesErrorsAndFreedomAreTheSurveyPackages(
      String name, String response, String terms, String method, String key) {
    FromR expected = new FromR(name);
    Cohorts.Run run = Cohorts.run(SURVEY, response + " ~ " + terms, keys(key));
    expected.check("estimate", run, method, Pooled::estimate, 1e-4);
    expected.check("se", run, method, Pooled::standardError, 1e-4);
    assertThat(run.term(method, terms.substring(terms.length() - 1)).values()[0].df())
        .isEqualTo(expected.value("df"));
    assertThat(run.events()).contains("lone-psu");
  }

  @Test
  void aSurvivalCurvesErrorIsTheDesignsToo() {
    CohortResults results = Cohorts.run(SURVEY, "Surv(time, died) ~ age + x", keys()).results();
    Pooled hazard =
        results
            .profiles()
            .get(0)
            .on(results.methods().get(0).pool())[Arrays.binarySearch(results.layout().times(), 4)];
    assertThat(hazard.estimate()).isCloseTo(new FromR("hazard").value("estimate"), within(1e-6));
    assertThat(hazard.standardError())
        .isCloseTo(new FromR("hazard").value("se"), withinPercentage(0.1));
  }

  @Test
  void storedImputationsPoolAsMitoolsPoolsThem() {
    CohortResults run = Cohorts.run(SURVEY, "y ~ age + z", keys()).results();
    Events events = new Events();
    Fitted fitted =
        Pipeline.stored(
                run.cohort(),
                run.layout(),
                5,
                imp ->
                    new Imputation(
                        Map.of(
                            "z",
                            Tables.where(FromR.file("survey-imputed.csv"), "imp", "" + imp).stream()
                                .map(row -> new double[] {Tables.number(row, "z")})
                                .toArray(double[][]::new)),
                        List.of()),
                List.of(new Inference(CovarianceType.ROBUST, run.intervals(), 0)),
                new Seed(1))
            .fit(Estimator.FREGMICE, Pipeline.Execution.HERE, events)
            .get(0);
    for (TermResult term : fitted.terms()) {
      assertThat(term.values()[0].estimate())
          .isCloseTo(
              new FromR("pooled").value("estimate." + term.term().name()), withinPercentage(1e-6));
      assertThat(term.values()[0].standardError())
          .isCloseTo(new FromR("pooled").value("se." + term.term().name()), withinPercentage(1e-6));
    }
  }

  private static Path changed(Path folder, UnaryOperator<Map<String, String>> change) {
    List<Map<String, String>> rows =
        Tables.read(SURVEY).stream().map(row -> change.apply(new TreeMap<>(row))).toList();
    return Tables.write(
        folder.resolve("changed.csv"),
        Stream.concat(Stream.of(rows.get(0).keySet()), rows.stream().map(Map::values))
            .map(cells -> String.join(",", cells) + "\n")
            .collect(joining()));
  }

  private static UnaryOperator<Map<String, String>> weighted(
      Function<Map<String, String>, Object> weight) {
    return row -> {
      row.put("weight", weight.apply(row).toString());
      return row;
    };
  }

  @Test
  void theWeightsUnitChangesNothing(@TempDir Path folder) {
    Path scaled = changed(folder, weighted(row -> Tables.number(row, "weight") / 777));
    String formula = "y ~ s(age) + z";
    Cohorts.Run one = Cohorts.run(SURVEY, formula, keys());
    Cohorts.Run other = Cohorts.run(scaled, formula, keys());
    for (String method : List.of("fregmice", "cca", "mean")) {
      assertThat(other.estimates(method, "s(age)"))
          .containsExactly(one.estimates(method, "s(age)"), within(1e-7));
    }
    assertThat(other.errors("s(age)")).containsExactly(one.errors("s(age)"), within(1e-7));
  }

  @Test
  void aMissingWeightIsRefusedWithItsRow(@TempDir Path folder) {
    Path gaps = changed(folder, weighted(row -> "NA"));
    assertThatThrownBy(() -> Cohorts.run(gaps, "y ~ x", keys()))
        .hasMessageContaining("row 2: the weight in weight is missing");
  }

  @Test
  void aRowOfWeightZeroIsOutsideEveryDomain(@TempDir Path folder) {
    Path zeroed =
        changed(folder, weighted(row -> Tables.number(row, "age") > 30 ? row.get("weight") : 0));
    Cohorts.Run run = Cohorts.run(zeroed, "y ~ race + x", keys("analysis.subset=race != 'black'"));
    new FromR("domain").check("se", run, "fregmice", Pooled::standardError, 1e-4);
  }

  @Test
  void aCurveOfOneScalarHasThatScalarsErrors(@TempDir Path folder) {
    Path flat =
        changed(
            folder,
            row -> {
              IntStream.range(0, 6).forEach(t -> row.put("Y_" + t, row.get("y")));
              return row;
            });
    assertThat(Cohorts.run(flat, "Y ~ age + x", keys()).errors("x"))
        .containsExactly(Matrices.filled(6, new FromR("linear").value("se.x")), within(1e-4));
  }

  @Test
  void aSubsetWithoutASurveyIsTheFitOfItsRows(@TempDir Path folder) {
    List<List<String>> lines = Tables.lines(SURVEY);
    int race = lines.get(0).indexOf("race");
    Path white =
        Tables.write(
            folder.resolve("white.csv"),
            lines.stream()
                .filter(line -> Set.of("race", "white").contains(line.get(race)))
                .map(line -> String.join(",", line) + "\n")
                .collect(joining()));
    assertThat(
            Cohorts.run(SURVEY, "y ~ s(age) + x", "analysis.subset=race == \"white\"")
                .errors("s(age)"))
        .containsExactly(Cohorts.run(white, "y ~ s(age) + x").errors("s(age)"), within(1e-9));
  }

  @Test
  void aFormulaComparesAFactorWithText() {
    double indicator =
        Cohorts.run(SURVEY, "y ~ I('white' == race) + I(race == \"other\")")
            .estimates("fregmice", "I(\"white\" == race)TRUE")[0];
    assertThat(indicator)
        .isCloseTo(
            Cohorts.run(SURVEY, "y ~ race").estimates("fregmice", "racewhite")[0], within(1e-10));
  }

  @Test
  void aCoefficientThatOnePersonDecidesIsWarnedOf() {
    String first = "I(x == " + Tables.read(SURVEY).get(0).get("x") + ")";
    assertThat(Cohorts.run(SURVEY, "y ~ age + " + first, keys()).results().events().warnings())
        .anyMatch(warning -> warning.contains("One sampling unit alone"));
    assertThat(Cohorts.run(SURVEY, "y ~ age + x", keys()).events()).doesNotContain("few-clusters");
  }

  @Test
  void aJointTestBeyondTheDesignsFreedomIsSkipped() {
    Cohorts.Run run = Cohorts.run(SURVEY, "y ~ factor(floor(age/6))", keys());
    assertThat(run.results().methods().get(0).jointTests().get(0).test().exists()).isFalse();
    assertThat(run.results().events().warnings())
        .anyMatch(warning -> warning.contains("fewer degrees of freedom"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "data.weights=x; is negative",
        "data.missing=[1, 2, 3]; every row needs one",
        "data.weights=race; row 2",
        "data.cluster=race; within one PSU",
        "data.psu=stratum; no stratum has two",
        "analysis.covariance=model; ignore the survey",
        "analysis.subset=age > 200; no row of positive weight",
        "analysis.subset=z > 0; z has gaps",
        "analysis.subset=!is.na(z); which values are missing",
        "analysis.subset=age; not true or false",
        "analysis.subset=race == \"whit\"; Did you mean",
        "analysis.subset=age == \"old\"; not a factor"
      })
  void badDesignsAreRefusedWithARemedy(String key, String words) {
    assertThatThrownBy(() -> Cohorts.run(SURVEY, "y ~ age", keys(key)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }
}
