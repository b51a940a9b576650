package io.fregmice.impute.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.plan.Learnt;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Randomness;
import io.fregmice.message.Event;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.model.term.Bend;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Sketch;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The search finds what was simulated, and seldom anything else. */
class LearnerTest {
  private static final Bend AGE = new Bend("age", List.of());

  private static Imputer imputer(Cohort observed, String formula, String... keys) {
    Job job = Cohorts.job(formula, keys);
    Cohort cohort = Cohorts.prepared(job, observed.keep(job.names()));
    return new Imputer(cohort, job.impute().settings(), job.analysis().model(cohort::variable));
  }

  private static Learnt learnt(Imputer imputer, String key) {
    return imputer.lessons().get("").byModel().getOrDefault(key, Learnt.NOTHING);
  }

  private static List<Event> doubts(Imputer imputer) {
    Events events = new Events();
    imputer.warn(events);
    return events.counts().keySet().stream()
        .filter(event -> event.code() == EventCode.SHAPE_IGNORED)
        .toList();
  }

  /** Adds v, of some type, whose linear predictor has a bend in age or a product of arm and age. */
  private static Sketch shaped(String type, boolean bent, int rows) {
    Sketch sketch = new Sketch(rows, 1);
    Randomness random = sketch.random;
    double[] arm = sketch.halves("arm");
    double[] age = sketch.normal("age");
    double[] eta =
        Tabulate.values(
            rows, i -> bent ? -1.3 * Math.cos(1.2 * age[i]) : (2 * arm[i] - 1) * 0.8 * age[i]);
    switch (type) {
      case "binary" ->
          sketch.add(
              Variable.scalar("v", VariableType.BINARY),
              i -> random.bernoulli(1 / (1 + Math.exp(-eta[i]))));
      case "count" ->
          sketch.add(
              Variable.scalar("v", VariableType.COUNT), i -> random.poisson(Math.exp(eta[i])));
      case "categorical" ->
          sketch.add(
              Variable.factor("v", List.of("a", "b", "c")),
              i -> random.category(new double[] {1, 1, Math.exp(eta[i])}));
      case "survival" -> {
        sketch.scalar("v", i -> random.exponential() / Math.exp(eta[i]));
        sketch.add(Variable.scalar("died", VariableType.BINARY), i -> random.bernoulli(0.8));
      }
      default -> sketch.scalar("v", i -> eta[i] + random.normal());
    }
    sketch.normal("y");
    return sketch;
  }

  private static void found(Learnt learnt, boolean bent) {
    assertThat(learnt.bends()).isEqualTo(bent ? List.of(AGE) : List.of());
    assertThat(learnt.products().stream().map(term -> Set.copyOf(term.variables())))
        .isEqualTo(bent ? List.of() : List.of(Set.of("arm", "age")));
  }

  static Stream<Arguments> types() {
    return Stream.of("continuous", "binary", "count", "categorical")
        .flatMap(type -> Stream.of(Arguments.of(type, true), Arguments.of(type, false)));
  }

  /** The cells in which the truth is high must be imputed as high as they were. */
  @ParameterizedTest
  @MethodSource("types")
  void aVariablesOwnModelLearns(String type, boolean bent) {
    Sketch sketch = shaped(type, bent, 2000).hide("v", i -> i % 5 < 2);
    Cohorts.Run run = Cohorts.run(sketch.observed(), "y ~ arm", "impute.auxiliary=[age, v]");
    found(run.results().plans().get(0).choices().learnt(), bent);
    Cohort truth = sketch.complete();
    int[] high =
        Tabulate.where(
            truth.size(),
            i ->
                i % 5 < 2
                    && (bent
                        ? Math.abs(truth.column("age").scalar(i)) > 1.4
                        : (i % 2 * 2 - 1) * truth.column("age").scalar(i) > 1));
    Moments hidden = truth.column("v").select(high).moments();
    assertThat(
            run.completed().stream()
                .mapToDouble(cohort -> cohort.column("v").select(high).moments().mean(0))
                .average()
                .orElseThrow())
        .isCloseTo(hidden.mean(0), within(4 * hidden.sd(0) / Math.sqrt(high.length)));
  }

  @ParameterizedTest
  @CsvSource({
    "continuous, v, true", "continuous, v, false", "binary, v, true", "binary, v, false",
    "count, v, true", "count, v, false", "survival, 'Surv(v, died)', true",
        "survival, 'Surv(v, died)', false"
  })
  void theResponsesModelLearnsAndItsPredictorIsDrawnThroughIt(
      String type, String response, boolean bent) {
    Sketch sketch = shaped(type, bent, 2000).hide("age", i -> i % 5 < 2);
    Cohorts.Run run =
        Cohorts.run(
            sketch.observed(),
            response + " ~ arm + age",
            "impute.iterations=8",
            "impute.margins=auto");
    PlannedModel plan = run.results().plans().get(0);
    assertThat(plan.choices().compatible()).isTrue();
    found(plan.outcome(), bent);
    // The imputed ages go with the response as the hidden ones did.
    double hidden = association(sketch.complete(), bent);
    assertThat(
            run.completed().stream()
                .mapToDouble(cohort -> association(cohort, bent))
                .average()
                .orElseThrow())
        .isCloseTo(hidden, within(3.5 / Math.sqrt(800)));
    assertThat(Math.abs(hidden)).isGreaterThan(0.25);
  }

  private static double association(Cohort cohort, boolean bent) {
    int[] rows = Tabulate.where(cohort.size(), i -> i % 5 < 2);
    Column age = cohort.column("age");
    double[] shape =
        standard(
            Tabulate.values(rows, i -> age.scalar(i) * (bent ? age.scalar(i) : i % 2 * 2 - 1)));
    return Matrices.dot(shape, standard(Tabulate.values(rows, cohort.column("v")::scalar)));
  }

  private static double[] standard(double[] values) {
    double[] centred =
        Matrices.difference(values, Matrices.filled(values.length, Cohorts.mean(values)));
    return Matrices.scaled(1 / Math.sqrt(Matrices.dot(centred, centred)), centred);
  }

  /** Each model has about a 5% chance of a false addition, so 100 should have under 12. */
  @ParameterizedTest
  @CsvSource({"y, 1", "x, 1", "w, 1", "y, 3"})
  void aStraightAdditiveEvenCohortNearlyAlwaysLearnsNothing(String incomplete, int visits) {
    assertThat(
            IntStream.rangeClosed(1, 100)
                .filter(
                    seed -> {
                      Cohort cohort =
                          Cohorts.simulate(
                                  Cohorts.BASIC,
                                  seed,
                                  "n=" + 150 / visits,
                                  "visits=" + visits,
                                  "missing." + incomplete + "={probability: 0.3}")
                              .observed();
                      PlannedModel plan =
                          imputer(cohort, "y ~ x + z + arm", "impute.auxiliary=[w]").plans().get(0);
                      return !plan.choices().learnt().equals(Learnt.NOTHING)
                          || !plan.outcome().equals(Learnt.NOTHING);
                    })
                .count())
        .isLessThan(12);
  }

  @Test
  void idleAuxiliariesLeaveACrowdedModelAndUsefulOnesStay() {
    Sketch sketch = new Sketch(120, 1);
    double[] x = sketch.normal("x");
    List<String> idle = IntStream.range(0, 30).mapToObj(k -> "idle" + k).toList();
    idle.forEach(sketch::normal);
    double[] useful = sketch.normal("useful");
    double[] leaving = sketch.normal("leaving");
    sketch.normal("none");
    sketch.scalar("y", i -> x[i] + useful[i] + sketch.random.normal());
    Cohort observed = sketch.hide("y", i -> leaving[i] > 0.6).observed();
    String auxiliaries = "impute.auxiliary=[useful, leaving, " + String.join(", ", idle) + "]";
    PlannedModel plan = imputer(observed, "y ~ x + none", auxiliaries).plans().get(0);
    assertThat(plan.formula().predictors())
        .contains("x", "none", "useful", "leaving")
        .hasSizeLessThan(8);
    assertThat(plan.choices().learnt().leftOut()).isSubsetOf(idle).hasSizeGreaterThan(26);
    assertThat(
            imputer(observed, "y ~ x + none", auxiliaries, "impute.learn=false")
                .plans()
                .get(0)
                .formula()
                .predictors())
        .hasSize(34);
  }

  @Test
  void aModelThatIsLeftAloneSaysWhatItLacks() {
    Cohort observed = shaped("continuous", true, 400).hide("v", i -> i % 5 < 2).observed();
    assertThat(doubts(imputer(observed, "v ~ arm", "impute.auxiliary=[age]"))).isEmpty();

    Imputer stated = imputer(observed, "v ~ arm", "impute.models.v.formula=~ arm + age");
    assertThat(learnt(stated, "v")).isEqualTo(Learnt.NOTHING);
    assertThat(doubts(stated))
        .singleElement()
        .matches(Event::isWarning)
        .extracting(Event::message)
        .asString()
        .contains("a bend in age", "impute.models.v.formula");
    assertThat(doubts(imputer(observed, "v ~ arm", "impute.models.v.formula=~ arm + s(age)")))
        .isEmpty();

    Imputer off = imputer(observed, "v ~ arm", "impute.auxiliary=[age]", "impute.learn=false");
    assertThat(off.lessons().get("").byModel()).isEmpty();
    assertThat(doubts(off)).singleElement().matches(event -> !event.isWarning());
  }

  @Test
  void aBendStaysTameBeyondTheObservedValues() {
    Sketch sketch = new Sketch(400, 2);
    sketch.halves("arm");
    double[] age = sketch.scalar("age", i -> i == 0 ? 6 : sketch.random.normal());
    sketch.scalar("v", i -> Math.cos(1.5 * age[i]) + 0.5 * sketch.random.normal());
    Cohorts.Run run =
        Cohorts.run(
            sketch.hide("v", i -> i % 5 == 0).observed(),
            "v ~ arm",
            "impute.auxiliary=[age]",
            "impute.m=20");
    assertThat(run.results().plans().get(0).choices().learnt().bends()).containsExactly(AGE);
    // The observed values span about ±2.5.
    assertThat(Arrays.stream(run.imputed("v")).map(Math::abs).max().orElseThrow()).isLessThan(10);
  }

  @Test
  void whatIsLearntDependsOnNeitherTheSeedNorTheUnits() {
    Cohort observed = shaped("continuous", true, 400).hide("v", i -> i % 5 < 2).observed();
    Cohort rescaled =
        Cohorts.changed(
            Cohorts.changed(observed, "age", (i, t, age) -> 1e6 + 1e3 * age),
            "v",
            (i, t, v) -> 1e-6 * v);
    Cohorts.Run run = Cohorts.run(observed, "v ~ arm", "impute.auxiliary=[age]");
    assertThat(
            Matrices.scaled(
                1e6, Cohorts.run(rescaled, "v ~ arm", "impute.auxiliary=[age]").imputed("v")))
        .containsExactly(run.imputed("v"), within(1e-3));
    assertThat(
            Cohorts.run(observed, "v ~ arm", "impute.auxiliary=[age]", "seed=9")
                .results()
                .plans()
                .get(0)
                .choices()
                .learnt())
        .isEqualTo(run.results().plans().get(0).choices().learnt());
  }
}
