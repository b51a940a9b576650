package io.fregmice.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.app.CohortJob;
import io.fregmice.app.input.CohortReader;
import io.fregmice.app.input.Sources;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.Job;
import io.fregmice.app.job.Study;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.spark.Workers;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.Variable;
import io.fregmice.files.Location;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.TermResult;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Preparation;
import io.fregmice.pipeline.scheduler.ThisThread;
import io.fregmice.study.Measures;
import io.fregmice.study.Performance;
import io.fregmice.study.Population;
import io.fregmice.study.Replicate;
import io.fregmice.study.Setting;
import io.fregmice.study.Simulator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Simulated cohorts, and the engine run on them without files or Spark. */
public final class Cohorts {
  /** A curve y that depends on x, z and arm, and a curve w that depends on x. */
  public static final String BASIC =
      """
      variables:
        z: {distribution: normal, mean: 0, sd: 1}
        x: {distribution: normal, mean: 0.5*z, sd: 1}
        arm: {distribution: categorical, levels: [a, b], probabilities: [1, 1]}
        w:
          grid: {from: 0, to: 1, points: 15}
          coefficients: {x: t}
          covariance: exp(-3*abs(s - t))
        y:
          grid: {from: 0, to: 1, points: 21}
          mean: t
          coefficients: {x: 1 + sin(2*pi*t), z: 0.5, armb: t}
          covariance: 2*exp(-3*abs(s - t))
      analysis: {formula: y ~ x + z + arm}
      """;

  private Cohorts() {}

  /** Returns a data set of a study, after overrides such as n=200. */
  public static Population.Data simulate(String study, long seed, String... assignments) {
    return Study.parse(configured(Config.parse(study, "study"), assignments), List.of())
        .settings()
        .get(0)
        .population()
        .generate(new Seed(seed));
  }

  public static Job job(String formula, String... assignments) {
    return Job.parse(
        configured(
            Config.empty("job")
                .set("data.path=none")
                .set("impute.m=4")
                .set("impute.iterations=3")
                .set("analysis.formula=" + formula),
            assignments));
  }

  private static Config configured(Config config, String... assignments) {
    Config result = config;
    for (String assignment : assignments) {
      result = result.set(assignment);
    }
    return result;
  }

  /** Pooled results, with the completed data sets. */
  public record Run(CohortResults results, List<Cohort> completed) {
    public List<String> events() {
      return results.events().counts().keySet().stream().map(event -> event.code().key()).toList();
    }

    public TermResult term(String method, String name) {
      return results.methods().stream()
          .filter(fitted -> fitted.method().key().equals(method))
          .flatMap(fitted -> fitted.terms().stream())
          .filter(term -> term.term().name().equals(name))
          .findFirst()
          .orElseThrow();
    }

    public double[] estimates(String method, String name) {
      return Arrays.stream(term(method, name).values()).mapToDouble(Pooled::estimate).toArray();
    }

    public double[] errors(String name) {
      return Arrays.stream(term("fregmice", name).values())
          .mapToDouble(Pooled::standardError)
          .toArray();
    }

    /** Returns a scalar's imputed values, over all imputations. */
    public double[] imputed(String name) {
      int[] gaps = results.cohort().column(name).incomplete();
      return completed.stream()
          .flatMapToDouble(cohort -> Arrays.stream(gaps).mapToDouble(cohort.column(name)::scalar))
          .toArray();
    }
  }

  /**
   * Runs a job, and checks that it is sound: observed values kept, gaps filled, all results finite.
   */
  public static Run run(Cohort all, String formula, String... assignments) {
    Job job = job(formula, assignments);
    return run(job, prepared(job, all.keep(job.names())), List.of(), new Events());
  }

  public static Cohort prepared(Job job, Cohort cohort) {
    return new Preparation(job.impute().settings(), job.analysis().formula(), Integer::toString)
        .of(cohort, Integer::toString, UnaryOperator.identity(), new Events());
  }

  /** Returns the cohort with each row in the cluster that a function names. */
  public static Cohort clustered(Cohort cohort, IntUnaryOperator clusterOf) {
    return new Cohort(
        cohort.columns(),
        Structure.clusteredBy(IntStream.range(0, cohort.size()).map(clusterOf).boxed().toList()));
  }

  /** The same for a file, which is read as the commands read it. */
  public static Run run(Path file, String formula, String... assignments) {
    Job job =
        job(
            formula,
            Stream.concat(Stream.of("data.path=" + file), Stream.of(assignments))
                .toArray(String[]::new));
    Events events = new Events();
    CohortReader.Read read =
        CohortReader.open(job.data(), new Sources(Location::of, Workers.on(null)), events)
            .read(job);
    return run(read.job(), read.data().cohort(), read.data().others(), events);
  }

  private static Run run(Job job, Cohort cohort, List<Column> others, Events events) {
    List<Cohort> completed = new ArrayList<>();
    CohortResults results =
        CohortJob.running(job, cohort, others, events)
            .run(
                new ThisThread(),
                (stream, result) -> completed.add(result.imputation().complete(cohort)));
    for (Cohort filled : completed) {
      for (Column column : cohort.columns()) {
        double[] before = Matrices.flatten(column.rows());
        double[] after = Matrices.flatten(filled.column(column.name()).rows());
        assertThat(
                IntStream.range(0, before.length)
                    .filter(
                        j ->
                            j % column.width()
                                    >= cohort
                                        .blanks()
                                        .length(column.name(), j / column.width(), column.width())
                                ? !Double.isNaN(after[j])
                                : Double.isNaN(before[j])
                                    ? !Double.isFinite(after[j])
                                    : before[j] != after[j])
                    .count())
            .as(column.name())
            .isZero();
      }
    }
    for (TermResult term : results.methods().get(0).terms()) {
      assertThat(
              Arrays.stream(term.values())
                      .mapToDouble(
                          value ->
                              value.estimate() + results.intervals().halfWidth(value) + value.fmi())
                      .sum()
                  + Matrices.sum(term.band().halfWidths()))
          .isFinite();
      assertThat(term.test().pValue()).isBetween(0.0, 1.0);
    }
    for (ContrastResult contrast : results.methods().get(0).contrasts()) {
      assertThat(contrast.comparisonLines(results.intervals()))
          .allMatch(
              line -> line.bandLow() <= line.estimate() && line.estimate() <= line.bandHigh());
    }
    return new Run(results, completed);
  }

  /** Gives the new value of a cell. */
  public interface Change {
    double of(int subject, int point, double value);
  }

  public static Column changed(Column column, String name, Change change) {
    Variable old = column.variable();
    return new Column(
        new Variable(name, old.type(), old.grid(), old.levels(), old.bounds()),
        IntStream.range(0, column.rows().length)
            .mapToObj(
                i ->
                    IntStream.range(0, column.width())
                        .mapToDouble(t -> change.of(i, t, column.rows()[i][t]))
                        .toArray())
            .toArray(double[][]::new));
  }

  public static Cohort changed(Cohort cohort, String name, Change change) {
    return cohort.with(changed(cohort.column(name), name, change));
  }

  public static Cohort hidden(Cohort cohort, String name, IntPredicate subjects) {
    return changed(cohort, name, (i, t, value) -> subjects.test(i) ? Double.NaN : value);
  }

  public static Cohort plus(Cohort cohort, Column column) {
    return Cohort.of(Stream.concat(cohort.columns().stream(), Stream.of(column)).toList());
  }

  public static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  /** Returns a study's measure of a term's default intervals by one method, over its replicates. */
  public static Measures measures(
      String study, int replicates, Estimator method, String term, String... assignments) {
    return measures(
        Study.parse(
                configured(
                    Config.parse(study, "study").set("methods=" + method.key()), assignments),
                List.of())
            .settings()
            .get(0),
        replicates,
        term);
  }

  /** The same for a setting's first method. */
  public static Measures measures(Setting setting, int replicates, String term) {
    Performance performance = new Performance(setting, setting.truths(1));
    Simulator simulator = new Simulator(setting, 1);
    IntStream.rangeClosed(1, replicates)
        .forEach(number -> performance.add(simulator.run(number, new Events())));
    assertThat(performance.failures()).isZero();
    return performance
        .measures()
        .get(
            new Replicate.Key(
                setting.methods().get(0),
                "default",
                performance.truths().stream().map(Setting.Truth::term).toList().indexOf(term)));
  }
}
