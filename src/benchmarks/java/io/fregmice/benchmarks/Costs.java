package io.fregmice.benchmarks;

import io.fregmice.app.job.Config;
import io.fregmice.app.job.Study;
import io.fregmice.app.output.Export;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Sampling;
import io.fregmice.files.Location;
import io.fregmice.impute.Imputer;
import io.fregmice.impute.chain.Route;
import io.fregmice.impute.derived.Calls;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Events;
import io.fregmice.model.Analysis;
import io.fregmice.model.FitRequest;
import io.fregmice.model.term.Layout;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.study.Population;
import io.fregmice.study.Setting;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Prints the processor time of a stream for each kind of draw, and of a fit for each kind of model.
 * All data are simulated. Takes "draws"; "search"; or "models", and a folder for the data that
 * models.R fits; or "mixed" or "survey", and a file for the data that sampling.R fits.
 */
public final class Costs {
  private static final String STUDY =
      """
      variables:
        z: {distribution: normal, mean: 0, sd: 1}
        arm: {distribution: bernoulli, p: 0.5}
        x: {distribution: normal, mean: 0.5*z, sd: 1}
        X: {grid: {from: 0, to: 1, points: 50}, coefficients: {z: t}, covariance: exp(-3*abs(s - t))}
        Y: {grid: {from: 0, to: 1, points: 50}, coefficients: {x: t, concurrent(X): 1 - t}, covariance: exp(-3*abs(s - t))}
        y: {coefficients: {z: 1, X: sin(3*t), s(x): sin(s)}, sd: 1}
        days: {distribution: uniform, from: 1, to: 3}
        falls: {family: poisson, coefficients: {X: t, log(days): 1}}
        time: {coefficients: {X: t}, sd: 1, value: -log(pnorm(z))/exp(mu)}
        died: {distribution: bernoulli, p: 0.8}
      analysis: {formula: y ~ z}
      """;
  private static final String MIXED =
      """
      n: 8
      visits: 265
      variables:
        licks: {distribution: poisson, mean: 6}
        photometry:
          grid: {from: 0, to: 1, points: 43}
          coefficients: {licks: 0.2*sin(pi*t)}
          components:
            - {shape: cos((k - 1)*pi*t)/k, repeat: 3, score: {distribution: normal, mean: 0, sd: 0.8, per: subject}}
            - {shape: cos((k - 1)*pi*t)/k, repeat: 2, times: licks, score: {distribution: normal, mean: 0, sd: 0.1, per: subject}}
          covariance: exp(-5*abs(s - t))
      analysis: {formula: photometry ~ licks + (1 + licks | subject)}
      """;
  private static final String SURVEY =
      """
      n: 4061
      groups: {stratum: (i - 1) % 15, psu: (i - 1) % 30}
      variables:
        age: {distribution: uniform, from: 20, to: 80}
        sex: {distribution: categorical, levels: [F, M], probabilities: [1, 1]}
        wear:
          grid: {from: 0, to: 1, points: 48}
          coefficients: {age: 0.01*sin(pi*t), sexM: 0.2*t}
          components:
            - {shape: 1, score: {distribution: normal, mean: 0, sd: 0.2, per: psu}}
          covariance: exp(-5*abs(s - t))
      analysis: {formula: wear ~ age + sex}
      """;
  private static final String WHOLE = "missing.X={probability: 0.3}";
  private static final String PARTLY = "missing.X={probability: 0.6, stretch: 0.4}";
  private static final String PAPER =
      "impute={iterations: 10, compatible: false, margins: normal, learn: false}";

  /** A search that finds something takes longer, so the median of so many cohorts is given. */
  private static final int COHORTS = 3;

  private Costs() {}

  public static void main(String[] arguments) {
    if (arguments[0].equals("draws")) {
      draws();
    } else if (arguments[0].equals("search")) {
      search();
    } else if (arguments[0].equals("mixed")) {
      mixed(arguments[1]);
    } else if (arguments[0].equals("survey")) {
      survey(arguments[1]);
    } else {
      models(arguments[1]);
    }
  }

  private static void draws() {
    String skewed = "variables.X.value=exp(mu + z)";
    String zeros = "variables.X.value=max(0, mu + z)";
    draw("compatible scalar", "Y ~ x*z", "missing.x={probability: 0.3}");
    draw("compatible curve", "y ~ z + X", WHOLE);
    draw("power, compatible", "y ~ z + X", PARTLY, skewed);
    draw("empirical, compatible", "y ~ z + X", PARTLY, zeros);
    draw("residual", "X ~ z", PARTLY, skewed);
    draw("discrete", "X ~ z", PARTLY, "variables.X.family=poisson");
    draw("two-level", "X ~ z", PARTLY, "visits=4");
    draw("sparse", "X ~ z", "missing.X={probability: 1, keep: 0.12}");
  }

  private static void draw(String name, String formula, String... keys) {
    double own = iteration(400, formula, keys, "impute.iterations=10");
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f ms | %.1f | %.1f |%n",
        name,
        own,
        own / iteration(400, formula, keys, PAPER, "impute.models.X.sparse=false"),
        iteration(1600, formula, keys, "impute.iterations=10") / own);
  }

  /** The paper's method has no two-level draw, so there its rows are taken as independent. */
  private static double iteration(int rows, String formula, String[] keys, String... more) {
    boolean visits = List.of(keys).contains("visits=4");
    Setting setting =
        setting(
            visits ? rows / 4 : rows,
            formula,
            Stream.concat(
                Stream.of(keys),
                Stream.of(more).filter(key -> formula.contains("X") || !key.contains(".X."))));
    Cohort cohort = setting.population().generate(new Seed(1)).observed();
    Imputer imputer =
        new Imputer(
            more[0].equals(PAPER) ? Cohort.of(cohort.columns()) : cohort,
            setting.impute(),
            setting.model());
    int iterations = imputer.plans().get(0).iterations();
    // A late stream has no self-check.
    return milliseconds(() -> imputer.impute(new Seed(1), 100, Route.PLAIN, new Events()))
        / iterations;
  }

  /** Times the search for shapes beside the streams of a default run, as the variables double. */
  private static void search() {
    double before = Double.NaN;
    for (int variables : new int[] {10, 20, 40, 80}) {
      Setting setting =
          Study.parse(Config.parse(many(variables), "costs"), List.of()).settings().get(0);
      double[] searches = new double[COHORTS];
      double share = Double.NaN;
      for (int c = 0; c < COHORTS; c++) {
        Cohort cohort = setting.population().generate(new Seed(c + 1)).observed();
        Imputer imputer = new Imputer(cohort, setting.impute(), setting.model());
        double planning =
            milliseconds(
                () -> new Imputer(cohort, setting.impute(), setting.model(), imputer.lessons()));
        searches[c] =
            milliseconds(() -> new Imputer(cohort, setting.impute(), setting.model())) - planning;
        if (c == 0 && variables == 40) {
          double stream =
              milliseconds(() -> imputer.impute(new Seed(1), 100, Route.PLAIN, new Events()));
          share = searches[c] / (searches[c] + planning + setting.m() * stream);
        }
      }
      Arrays.sort(searches);
      double search = searches[COHORTS / 2];
      System.out.printf(
          Locale.ROOT,
          "| The search among %d incomplete variables | %.2f s | %s%s |%n",
          variables,
          search / 1000,
          Double.isNaN(before)
              ? ""
              : String.format(Locale.ROOT, "%.1f times the row above; ", search / before),
          Double.isNaN(share) ? "" : String.format(Locale.ROOT, "%.3f of a default run", share));
      before = search;
    }
  }

  /** Returns a study in which a fifth of the variables are curves, and each is 20% missing. */
  private static String many(int variables) {
    List<String> names = IntStream.range(0, variables).mapToObj(j -> "v" + j).toList();
    StringBuilder study =
        new StringBuilder("n: 1000\nvariables:\n  trait: {distribution: normal, mean: 0, sd: 1}\n");
    for (int j = 0; j < variables; j++) {
      study.append(
          j % 5 == 0
              ? "  v%d: {grid: {from: 0, to: 1, points: 50}, coefficients: {trait: 0.5*cos(%d*t)}, covariance: exp(-4*abs(s - t))}\n"
                  .formatted(j, j / 5)
              : "  v%d: {distribution: normal, mean: 0.6*trait, sd: 1}\n".formatted(j));
    }
    study.append("missing:\n");
    names.forEach(name -> study.append("  " + name + ": {probability: 0.2}\n"));
    return study
        + "impute: {auxiliary: "
        + names.subList(4, variables)
        + "}\nanalysis: {formula: v0 ~ v1 + v2 + v3}\n";
  }

  private static void models(String folder) {
    Export.simulated(
        setting(500, "y ~ z", Stream.of()).population().generate(new Seed(1)).complete(),
        Map.of(),
        Location.of(folder + "/models.csv"));
    Stream.of(
            "Y ~ log(days) + I(x^2)",
            "falls ~ X + offset(log(days))",
            "y ~ s(x) + X",
            "y ~ arm*X",
            "Y ~ x + concurrent(X)",
            "Surv(time, died) ~ x + X")
        .forEach(
            formula -> System.out.printf(Locale.ROOT, "%s\t%.2f%n", formula, fit(500, formula)));
    System.out.printf(Locale.ROOT, "cyclic\t%.2f%n", fit(500, "Y ~ x", "variables.Y.period=1.02"));
    System.out.printf(
        Locale.ROOT,
        "Cox, 40,000 over 10,000 subjects\t%.1f%n",
        fit(40_000, "Surv(time, died) ~ x*z + arm") / fit(10_000, "Surv(time, died) ~ x*z + arm"));
  }

  private static void mixed(String file) {
    Setting setting = Study.parse(Config.parse(MIXED, "costs"), List.of()).settings().get(0);
    Population.Data data = setting.population().generate(new Seed(1));
    printRobustFit(setting, data.complete(), data.design(), file);
  }

  /** The weights are added here, since a study's own would leave the number of rows to chance. */
  private static void survey(String file) {
    Setting setting = Study.parse(Config.parse(SURVEY, "costs"), List.of()).settings().get(0);
    Population.Data data = setting.population().generate(new Seed(1));
    int rows = data.complete().size();
    Map<String, List<String>> design = new LinkedHashMap<>(data.design());
    design.put(
        "weight", IntStream.range(0, rows).mapToObj(i -> Integer.toString(1 + i % 7)).toList());
    Sampling sampling = new Sampling(List.of(), List.of(), "weight", "stratum", "psu");
    Cohort cohort =
        new Cohort(
            data.complete().columns(),
            sampling.structure(rows, design, Integer::toString, new Events()));
    printRobustFit(setting, cohort, design, file);
  }

  private static void printRobustFit(
      Setting setting, Cohort cohort, Map<String, List<String>> design, String file) {
    Export.simulated(cohort, design, Location.of(file));
    System.out.printf(Locale.ROOT, "%.2f%n", fit(setting, cohort, CovarianceType.ROBUST));
  }

  private static double fit(int rows, String formula, String... keys) {
    Setting setting =
        setting(
            rows,
            formula,
            Stream.concat(
                Stream.of(keys), Stream.of("analysis.basis={response: 12, predictor: 12}")));
    Cohort cohort =
        new Calls(setting.model().formula().calls())
            .extended(setting.population().generate(new Seed(1)).complete(), Integer::toString);
    return fit(setting, cohort, CovarianceType.MODEL);
  }

  private static double fit(Setting setting, Cohort cohort, CovarianceType covariance) {
    Layout layout = Layout.forAnalysis(setting.model(), cohort, new Events());
    FitRequest wanted = new FitRequest(covariance, List.of(), null, false, false);
    return milliseconds(
        () ->
            new Analysis(layout, cohort).fit(cohort, new Events()).estimate(wanted, new Events()));
  }

  private static Setting setting(int subjects, String formula, Stream<String> keys) {
    Config config =
        Config.parse(STUDY, "costs").set("n=" + subjects).set("analysis.formula=" + formula);
    for (String key : keys.toList()) {
      config = config.set(key);
    }
    return Study.parse(config, List.of()).settings().get(0);
  }

  /** Returns the least of as many runs as fit in a second and a half, and of three at least. */
  private static double milliseconds(Runnable work) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    double least = Double.POSITIVE_INFINITY;
    long first = clock.getCurrentThreadCpuTime();
    for (int run = 0; run < 3 || clock.getCurrentThreadCpuTime() - first < 1.5e9; run++) {
      long start = clock.getCurrentThreadCpuTime();
      work.run();
      least = Math.min(least, (clock.getCurrentThreadCpuTime() - start) / 1e6);
    }
    return least;
  }
}
