package io.fregmice.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.message.Events;
import io.fregmice.model.term.Adaptation;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Sketch;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits follow sharp effects and weigh uneven noise, and leave other curves alone. */
class AdapterTest {
  private static final int POINTS = 100;
  private static final int PEAK = 40;

  private static double peak(int t) {
    return Math.exp(-Math.pow((t - PEAK) / 1.8, 2));
  }

  private static Sketch sharp(VariableType type, int rows) {
    Sketch sketch = new Sketch(rows, 1);
    double[] arm = sketch.halves("arm");
    double[][] noise = sketch.noise(POINTS, 12);
    sketch.curve(
        "y",
        type,
        POINTS,
        (i, t) ->
            switch (type) {
              case BINARY -> sketch.random.bernoulli(1 / (1 + Math.exp(1 - 3 * arm[i] * peak(t))));
              case COUNT -> sketch.random.poisson(Math.exp(1 + arm[i] * peak(t)));
              default -> arm[i] * peak(t) + 0.6 * noise[i][t];
            });
    return sketch;
  }

  /** The SD falls 20-fold along the curve. */
  private static Sketch uneven() {
    Sketch sketch = new Sketch(150, 2);
    double[] arm = sketch.halves("arm");
    double[][] noise = sketch.noise(40, 6);
    sketch.curve(
        "y",
        VariableType.CONTINUOUS,
        40,
        (i, t) ->
            Math.pow(20, -t / 39.0)
                * (arm[i] * Math.exp(-Math.pow((t - 28) / 4.0, 2)) + noise[i][t]));
    return sketch;
  }

  private static Adaptation adaptation(
      Cohort cohort, String formula, Events events, String... keys) {
    Job job = Cohorts.job(formula, keys);
    return Adapter.layout(
            job.analysis().model(cohort::variable), cohort, job.analysis().adapt(), events)
        .model()
        .adaptation();
  }

  private static List<String> events(Cohort cohort, String... keys) {
    Events events = new Events();
    adaptation(cohort, "y ~ arm", events, keys);
    return events.counts().keySet().stream()
        .map(event -> (event.isWarning() ? "warning " : "notice ") + event.code().key())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"CONTINUOUS, 1, 0.25", "BINARY, 3, 0.25", "COUNT, 1, 0.25"})
  void aPeakKeepsItsHeightThroughImputation(VariableType type, double height, double hidden) {
    Sketch sketch = sharp(type, 300);
    Cohort observed = sketch.hide("y", i -> sketch.chance(hidden)).observed();
    Cohorts.Run adapted = Cohorts.run(observed, "y ~ arm", "analysis.compare=[]");
    Cohorts.Run plain =
        Cohorts.run(observed, "y ~ arm", "analysis.compare=[]", "analysis.adapt=false");
    assertThat(adapted.estimates("fregmice", "arm")[PEAK])
        .isCloseTo(height, within(3 * adapted.errors("arm")[PEAK]));
    assertThat(plain.estimates("fregmice", "arm")[PEAK])
        .isLessThan(height - 5 * plain.errors("arm")[PEAK]);
    assertThat(adapted.events()).contains("adapted").doesNotContain("too-sharp");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "binomial", "poisson"})
  void aSmoothEvenCohortIsNearlyAlwaysLeftAlone(String family) {
    String scale = family.equals("gaussian") ? "1" : "0.3";
    assertThat(
            IntStream.rangeClosed(1, 60)
                .mapToObj(
                    seed ->
                        Cohorts.simulate(
                                Cohorts.BASIC,
                                seed,
                                "n=100",
                                "variables.y.grid.points=40",
                                "variables.y.family=" + family,
                                "variables.y.covariance=" + scale + "*exp(-3*abs(s - t))",
                                "variables.y.coefficients.x=0.5*sin(2*pi*t)")
                            .complete())
                .filter(
                    cohort ->
                        !adaptation(cohort, "y ~ x + z + arm", new Events())
                            .equals(Adaptation.NONE))
                .count())
        .isLessThanOrEqualTo(3);
  }

  @Test
  void aFitThatIsLeftAloneSaysWhatItLacks() {
    for (Cohort cohort :
        List.of(sharp(VariableType.CONTINUOUS, 150).complete(), uneven().complete())) {
      assertThat(events(cohort)).containsOnly("notice adapted");
      assertThat(events(cohort, "analysis.basis.response=20")).containsOnly("warning not-adapted");
      assertThat(events(cohort, "analysis.adapt=false")).containsOnly("notice not-adapted");
      assertThat(events(cohort, "analysis.basis.response=20", "analysis.adapt=true"))
          .containsOnly("notice adapted");
      assertThat(adaptation(cohort, "y ~ arm", new Events(), "analysis.basis.response=20"))
          .isEqualTo(Adaptation.NONE);
    }
  }

  @Test
  void aSpikeAtOneOfManyPointsIsTooSharp() {
    Sketch sketch = new Sketch(60, 3);
    double[] arm = sketch.halves("arm");
    sketch.curve(
        "y",
        VariableType.CONTINUOUS,
        1000,
        (i, t) -> (t == 500 ? 8 * arm[i] : 0) + sketch.random.normal());
    assertThat(events(sketch.complete())).contains("warning too-sharp");
  }

  @Test
  void theWeightsAreTheInverseVariances() {
    List<Double> weights = adaptation(uneven().complete(), "y ~ arm", new Events()).weights();
    double mean =
        IntStream.range(0, 40)
            .mapToDouble(t -> Math.pow(20, -2 * t / 39.0))
            .average()
            .orElseThrow();
    for (int t = 0; t < 40; t++) {
      // An SD from 150 subjects errs by 6%, and the mean that scales them all by about as much.
      assertThat(1 / Math.sqrt(weights.get(t)))
          .isCloseTo(Math.pow(20, -t / 39.0) / Math.sqrt(mean), withinPercentage(25));
    }
  }

  @Test
  void aConstantAddedToUnevenCurvesMovesOnlyTheIntercept() {
    Cohort observed = uneven().hide("y", i -> i % 5 == 0).observed();
    Cohorts.Run run = Cohorts.run(observed, "y ~ arm");
    Cohorts.Run raised =
        Cohorts.run(Cohorts.changed(observed, "y", (i, t, y) -> y + 100), "y ~ arm");
    assertThat(run.results().layout().basis().isWeighted()).isTrue();
    assertThat(raised.estimates("fregmice", "arm"))
        .containsExactly(run.estimates("fregmice", "arm"), within(1e-5));
    assertThat(raised.errors("arm")).containsExactly(run.errors("arm"), within(1e-5));
    assertThat(raised.estimates("fregmice", "(Intercept)"))
        .containsExactly(
            Matrices.sum(run.estimates("fregmice", "(Intercept)"), Matrices.filled(40, 100)),
            within(1e-5));
  }

  /**
   * A concurrent curve that is flat is a scalar, but is fitted by the whole design and not the fast
   * form.
   */
  @Test
  void theWeightedFastFormIsTheDenseFit() {
    Sketch sketch = uneven();
    double[] level = sketch.normal("level");
    sketch.curve("flat", VariableType.CONTINUOUS, 40, (i, t) -> level[i]);
    Cohorts.Run fast = Cohorts.run(sketch.complete(), "y ~ arm + level");
    Cohorts.Run dense = Cohorts.run(sketch.complete(), "y ~ arm + concurrent(flat)");
    assertThat(dense.results().layout().basis().isWeighted()).isTrue();
    assertThat(dense.estimates("fregmice", "arm"))
        .containsExactly(fast.estimates("fregmice", "arm"), within(1e-5));
    assertThat(dense.errors("arm")).containsExactly(fast.errors("arm"), within(1e-5));
    assertThat(fast.estimates("fregmice", "arm")[28])
        .isCloseTo(Math.pow(20, -28 / 39.0), within(3 * fast.errors("arm")[28]));
  }
}
