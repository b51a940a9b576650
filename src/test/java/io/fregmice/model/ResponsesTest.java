package io.fregmice.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.app.output.CohortResults;
import io.fregmice.infer.Pooled;
import io.fregmice.message.InputException;
import io.fregmice.model.response.Link;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.FromR;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Responses with levels, late entry, log links and summaries, against src/test/r/answers.R. */
class ResponsesTest {
  private static final String GRADES =
      "variables.grade={type: ordinal, levels: [none, mild, moderate, severe]}";
  private static final Path DATA = FromR.file("answers-data.csv");

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          ordinal; grade ~ arm + I(age/10); seed=1
          ordinal-survey; grade ~ arm + I(age/10); data={weights: wt, strata: region, psu: site}
          multinomial; grade ~ sex + I(age/10); analysis.family=multinomial
          cost-survey; cost ~ arm + age; data={weights: wt, strata: region, psu: site}
          late; Surv(entry, exit, died) ~ arm + age + strata(sex); seed=1
          late-clustered; Surv(event = died, entry, exit) ~ arm + age + strata(sex); data.cluster=site
          late-survey; Surv(entry, exit, died) ~ arm + age + strata(sex); data={weights: wt, strata: region, psu: site}
          share; mean(act > 0.5, from = 6, to = 18) ~ age; analysis.covariance=model
          peak-at; peak_at(act) ~ age; analysis.covariance=model
          range; I(peak(act) - trough(act, to = 9)) ~ age; analysis.covariance=model
          sum; sum(act - age / 50, from = 11.5) ~ sex; analysis.covariance=model
          """)
  void agreesWithR(String name, String formula, String setting) {
    Cohorts.Run run =
        Cohorts.run(
            DATA,
            formula,
            setting,
            GRADES,
            "data.path=" + DATA,
            formula.startsWith("cost") ? "analysis.family=poisson" : "seed=1");
    List<Map<String, String>> expected = Tables.where(FromR.file("answers.csv"), "case", name);
    assertThat(run.results().methods().get(0).terms()).hasSameSizeAs(expected);
    for (Map<String, String> row : expected) {
      Pooled own = run.term("fregmice", row.get("name")).values()[0];
      double error = Tables.number(row, "se");
      assertThat(own.estimate())
          .as(row.get("name"))
          .isCloseTo(Tables.number(row, "estimate"), within(1e-3 * error));
      assertThat(own.standardError()).as(row.get("name")).isCloseTo(error, withinPercentage(0.1));
    }
  }

  @Test
  void eachStratumHasItsOwnSurvivalCurve() {
    CohortResults results =
        Cohorts.run(
                DATA,
                "Surv(entry, exit, died) ~ arm + age + strata(sex)",
                "analysis.predict={arm: [b], age: [60]}")
            .results();
    int time = Arrays.binarySearch(results.layout().times(), 8);
    List<Map<String, String>> expected =
        Tables.where(FromR.file("answers.csv"), "case", "late-curve");
    assertThat(results.profiles()).hasSameSizeAs(expected);
    for (int sex = 0; sex < 2; sex++) {
      Pooled log = results.profiles().get(sex).on(results.methods().get(0).pool())[time];
      double survival = Link.LOG_LOG.mean(log.estimate());
      assertThat(survival)
          .isCloseTo(Tables.number(expected.get(sex), "estimate"), withinPercentage(1e-3));
      assertThat(Link.LOG_LOG.weight(survival) * log.standardError())
          .isCloseTo(Tables.number(expected.get(sex), "se"), withinPercentage(0.1));
    }
  }

  @Test
  void aLogLinksSmoothingDoesNotDependOnTheResponsesUnits() {
    Cohorts.Run dollars = Cohorts.run(DATA, "cost ~ s(age) + act", "analysis.family=poisson");
    Cohorts.Run cents =
        Cohorts.run(DATA, "I(100 * cost) ~ s(age) + act", "analysis.family=poisson");
    assertThat(cents.estimates("fregmice", "s(age)"))
        .containsExactly(dollars.estimates("fregmice", "s(age)"), within(1e-3));
    assertThat(cents.errors("act")).containsExactly(dollars.errors("act"), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          Surv(exit, entry, died) ~ age; is not after the entry
          Surv(entry, exit, died) ~ sex + strata(sex); constant
          age ~ strata(sex); is for a response such as Surv
          mean(act, from = 6, to = 24) ~ age; not within the grid of act, 0 to 21
          mean(act, from = 18, to = 6) ~ age; period
          peak(act, from = 1, to = 2) ~ age; no grid point
          peak(age) ~ sex; is not a curve
          mean(act, na.rm = TRUE) ~ age; na.rm is not needed
          grade ~ 0 + arm; thresholds are its intercepts
          arm ~ offset(age); offset
          """)
  void refusesWhatItCannotFit(String formula, String words) {
    assertThatThrownBy(() -> Cohorts.run(DATA, formula, GRADES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void aWindowCanCrossTheEndOfACycle() {
    assertThat(
            Cohorts.run(DATA, "sum(act, from = 18, to = 3) ~ age", "variables.act.period=24")
                .estimates("fregmice", "age"))
        .containsExactly(
            Cohorts.run(DATA, "I(sum(act, from = 18) + sum(act, to = 3)) ~ age")
                .estimates("fregmice", "age"),
            within(1e-12));
  }

  @Test
  void aLevelThatOnePredictorDecidesIsSeparation() {
    for (String family : List.of("ordinal", "multinomial")) {
      assertThat(
              Cohorts.run(
                      DATA,
                      "grade ~ top",
                      GRADES,
                      "variables.top.derive=grade == 'severe'",
                      "analysis.family=" + family)
                  .events())
          .contains("separation");
    }
  }
}
