package io.fregmice.impute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.app.output.Export;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Sampling;
import io.fregmice.cohort.Structure;
import io.fregmice.files.Location;
import io.fregmice.impute.diagnostics.Check;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.impute.plan.Choices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.Events;
import io.fregmice.pipeline.Estimator;
import io.fregmice.study.Measures;
import io.fregmice.study.Population;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Sketch;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Imputation with levels and designs, against known truths and the values that were hidden. */
class LevelsTest {
  /** Subjects in sites decline at their own rates, and those who are lowest leave. */
  private static final String DECLINE =
      """
      n: 120
      visits: 5
      groups: {site: floor((i - 1)/10)}
      variables:
        size: {distribution: normal, mean: 0, sd: 1, per: site}
        y:
          grid: {from: 0, to: 1, points: 8}
          coefficients: {visit: -0.2*t, size: 0.5}
          components:
            - {shape: 1, score: {distribution: normal, mean: 0, sd: 0.5, per: site}}
            - {shape: cos(pi*t), score: {distribution: normal, mean: 0, sd: 0.6, per: subject}}
            - {shape: 1, score: {distribution: normal, mean: 0, sd: 0.5, per: subject}, times: visit}
          sd: 0.4
      missing:
        y: {probability: (visit > 0)*plogis(-1.8 - 1.5*mean(y)), hides: later-visits}
      impute: {m: 5, iterations: 6}
      analysis: {formula: y ~ visit + size}
      """;

  /**
   * The poor have thrice the slope, and are sampled four times as often. Only the weights show who
   * they are.
   */
  private static final String OVERSAMPLED =
      """
      n: 2000
      groups: {stratum: floor((i - 1)/200), psu: floor((i - 1)/100)}
      sampling: {probability: 0.25 + 0.75*poor, strata: stratum, psu: psu}
      variables:
        poor: {distribution: bernoulli, p: 0.2}
        x: {distribution: normal, mean: 0, sd: 1}
        y: {coefficients: {x: 0.5, "x:poor": 1}, sd: 1}
      missing:
        y: {probability: 0.6 - 0.5*poor}
      analysis: {formula: y ~ x}
      """;

  private static final String[] ENOUGH = {
    "impute.m=6", "impute.iterations=8", "analysis.compare=[cca]"
  };

  private static Cohorts.Run run(Cohort cohort, String formula) {
    return Cohorts.run(cohort, formula, ENOUGH);
  }

  /**
   * Returns how far a term's mean lies from that of the data before any were hidden, over some
   * cohorts.
   */
  private static double shift(
      String study, String formula, String method, String term, String... keys) {
    return IntStream.range(0, 5)
        .mapToDouble(
            seed -> {
              Population.Data data = Cohorts.simulate(study, seed, keys);
              return Cohorts.mean(run(data.observed(), formula).estimates(method, term))
                  - Cohorts.mean(run(data.complete(), formula).estimates("fregmice", term));
            })
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"subject", "[site, subject]"})
  void slopesThatNobodyStatedAreFoundAndUndoDropout(String levels) {
    String key = "sampling.cluster=" + levels;
    assertThat(shift(DECLINE, "y ~ visit + size", "cca", "visit", key)).isGreaterThan(0.1);
    assertThat(shift(DECLINE, "y ~ visit + size", "fregmice", "visit", key))
        .isCloseTo(0, within(0.02));
  }

  @Test
  void aMixedModelsIntervalsCoverWithFewUnits() {
    Measures measures =
        Cohorts.measures(
            """
            n: 7
            visits: 20
            variables:
              cue: {distribution: bernoulli, p: 0.5}
              y:
                grid: {from: 0, to: 1, points: 6}
                coefficients: {cue: t}
                components:
                  - {shape: cos(k*t), repeat: 3, score: {distribution: normal, mean: 0, sd: 0.6, per: subject}}
                  - {shape: sin(3*k*t + 1), repeat: 3, score: {distribution: normal, mean: 0, sd: 0.4, per: subject}, times: cue}
                sd: 0.6
            missing:
              y: {probability: 0.1 + 0.3*cue}
            impute: {m: 4, iterations: 3}
            analysis: {formula: y ~ cue + (1 + cue | subject)}
            """,
            80,
            Estimator.FREGMICE,
            "cue");
    assertThat(measures.overall(Measures.Stat.COVER).est()).isBetween(0.91, 0.995);
  }

  @Test
  void visitsThatAreOnlyAlikeWhenNearKeepTheirAutoregression() {
    long found =
        IntStream.range(0, 10)
            .filter(
                seed -> {
                  Sketch sketch = new Sketch(500, seed);
                  double[][] paths = sketch.noise(5, 1.5);
                  sketch.scalar("y", row -> paths[row / 5][row % 5] + 0.3 * sketch.random.normal());
                  Cohort cohort =
                      Cohorts.clustered(
                          sketch.hide("y", row -> sketch.chance(0.2)).observed(), row -> row / 5);
                  return run(
                          new Cohort(
                              cohort.columns(),
                              cohort.structure().withVisits(Tabulate.values(500, row -> row % 5))),
                          "y ~ 1")
                      .results()
                      .plans()
                      .get(0)
                      .choices()
                      .mixed();
                })
            .count();
    assertThat(found).isLessThan(2);
  }

  @Test
  void aVariableOfTheSitesIsCopiedWithinOneAndDrawnOnceForAnother() {
    Cohort whole = Cohorts.simulate(DECLINE, 1, "sampling.cluster=[site, subject]").complete();
    // The first site lacks it altogether, and the second in all but one subject.
    Cohorts.Run run = run(Cohorts.hidden(whole, "size", row -> row < 95), "y ~ visit + size");
    for (Cohort completed : run.completed()) {
      assertThat(completed.column("size").select(Ordering.all(50)).distinct()).hasSize(1);
      assertThat(completed.column("size").scalar(50)).isEqualTo(whole.column("size").scalar(50));
    }
    assertThat(run.results().plans().get(0).choices().reasons())
        .contains("drawn once for each site");
  }

  @Test
  void aPredictorIsDrawnUnderItsOwnUnitsSlope() {
    String study =
        """
        n: 12
        visits: 50
        variables:
          x: {distribution: normal, mean: 0, sd: 1}
          y: {coefficients: {x: 0.3}, sd: 0.5, components: [{shape: 1, score: {distribution: normal, mean: 0, sd: 1, per: subject}, times: x}]}
        missing:
          x: {probability: 0.4}
        analysis: {formula: y ~ x + (1 + x | subject)}
        """;
    Population.Data data = Cohorts.simulate(study, 1);
    ToDoubleFunction<Cohort> variance =
        cohort ->
            run(cohort, "y ~ x + (1 + x | subject)")
                .results()
                .methods()
                .get(0)
                .goodness()
                .variances()
                .components()
                .get(1)
                .values()[0];
    assertThat(variance.applyAsDouble(data.observed()))
        .isCloseTo(variance.applyAsDouble(data.complete()), withinPercentage(15));
  }

  @Test
  void theSelfCheckHidesARowFromItsOwnUnitsEffect() {
    // Rows are independent, so nothing predicts one better than the mean does.
    Sketch sketch = new Sketch(400, 1);
    sketch.normal("y");
    Map<String, List<String>> labels =
        Map.of("pair", IntStream.range(0, 400).mapToObj(row -> "" + row / 2).toList());
    Structure pairs =
        new Sampling(List.of(), List.of(List.of("pair")), null, null, null)
            .structure(400, labels, Integer::toString, new Events());
    Check check =
        Cohorts.run(
                new Cohort(sketch.hide("y", row -> row % 7 == 0).observed().columns(), pairs),
                "y ~ 1 + (1 | pair)",
                "impute.m=20")
            .results()
            .checks()
            .get(0);
    assertThat(check.errorRatio()).isBetween(0.97, 1.15);
  }

  @ParameterizedTest
  @ValueSource(strings = {"y", "x"})
  void theImputationDoesNotPullASurveyTowardItsOversampledGroup(String incomplete) {
    String study = OVERSAMPLED.replace("y: {probability", incomplete + ": {probability");
    assertThat(shift(study, "y ~ x", "cca", "x")).isGreaterThan(0.1);
    assertThat(shift(study, "y ~ x", "fregmice", "x")).isCloseTo(0, within(0.05));
  }

  @Test
  void aStatedFormulaStillHasTheWeights() {
    String study = OVERSAMPLED.replace("{x: 0.5, \"x:poor\": 1}", "{x: 0.5, poor: 2}");
    Population.Data data = Cohorts.simulate(study, 1);
    assertThat(
            Cohorts.run(data.observed(), "y ~ x", "impute.models.y.formula=~ x")
                .estimates("fregmice", "(Intercept)")[0])
        .isCloseTo(
            Cohorts.run(data.complete(), "y ~ x").estimates("fregmice", "(Intercept)")[0],
            within(0.15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "binomial"})
  void aVariableOfThePsusIsDrawnOnceFromAllTheirRows(String family) {
    Cohort whole =
        Cohorts.simulate(
                """
                n: 1800
                groups: {psu: floor((i - 1)/60)}
                sampling: {psu: psu}
                variables:
                  area: {distribution: normal, mean: 0, sd: 1, per: psu}
                  y: {coefficients: {area: 1.5}, %s}
                analysis: {formula: y ~ area}
                """
                    .formatted(family.equals("gaussian") ? "sd: 1" : "family: binomial"),
                1)
            .complete();
    Cohorts.Run run =
        Cohorts.run(
            Cohorts.hidden(whole, "area", row -> row < 360 || row % 5 == 0),
            "y ~ area",
            "impute.compatible=true");
    for (Cohort completed : run.completed()) {
      Column area = completed.column("area");
      assertThat(area.isConstantIn(whole.structure().level("PSU").members())).isTrue();
      // A draw from the prior, or given one row, would miss by over 1.
      assertThat(
              Math.sqrt(
                  IntStream.range(0, 360)
                      .mapToDouble(
                          row -> Math.pow(area.scalar(row) - whole.column("area").scalar(row), 2))
                      .average()
                      .orElseThrow()))
          .isLessThan(0.6);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 30})
  void theEffectsOfSitesPassForNeitherBendsNorSkewness(int sites) {
    String study =
        """
        n: %d
        visits: 3
        groups: {site: floor((i - 1)/8)}
        sampling: {cluster: [site, subject]}
        variables:
          size: {distribution: normal, mean: 0, sd: 1, per: site}
          y: {coefficients: {size: 0.5}, sd: 0.5, components: [{shape: 1, score: {distribution: normal, mean: 0, sd: 1, per: site}}]}
        missing:
          y: {probability: 0.2}
        analysis: {formula: y ~ size}
        """
            .formatted(8 * sites);
    List<Choices> all =
        IntStream.range(0, 12)
            .mapToObj(
                seed ->
                    Cohorts.run(Cohorts.simulate(study, seed).observed(), "y ~ size", "impute.m=2")
                        .results()
                        .plans()
                        .get(0)
                        .choices())
            .toList();
    assertThat(all.stream().filter(choices -> !choices.learnt().bends().isEmpty()).count())
        .isLessThan(3);
    assertThat(all.stream().filter(choices -> choices.margin() != MarginType.NORMAL).count())
        .isLessThan(4);
  }

  @Test
  void aSubsetKeepsItsOwnEffectEvenWhereNothingIsLearnt(@TempDir Path folder) {
    Path file = folder.resolve("simulated.csv");
    Export.simulated(
        Cohorts.simulate(OVERSAMPLED, 1, "sampling=", "missing.y.probability=0.5").observed(),
        Map.of(),
        Location.of(file.toString()));
    assertThat(
            Cohorts.run(file, "y ~ x", "analysis.subset=poor == 1", "impute.learn=false")
                .estimates("fregmice", "x")[0])
        .isCloseTo(1.5, within(0.2));
  }
}
