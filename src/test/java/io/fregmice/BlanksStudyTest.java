package io.fregmice;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.infer.Pooled;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Words;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Cells that are empty but not missing, against a known truth. Run more with -Dreplicates=500. */
class BlanksStudyTest {
  private static final int REPLICATES = Integer.getInteger("replicates", 20);
  private static final int SUBJECTS = 200;
  private static final int POINTS = 8;

  @TempDir Path folder;

  /** Takes what writes a subject's cells. */
  private record Design(
      String name,
      String header,
      Function<Randomness, String> row,
      String formula,
      String term,
      double truth,
      String... keys) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static String columns(String curve) {
    return IntStream.range(0, POINTS).mapToObj(t -> curve + "_" + t).collect(joining(","));
  }

  private static double[] curve(double mean, Randomness random) {
    double own = 0.8 * random.normal();
    return Tabulate.values(POINTS, t -> mean + own + 0.6 * random.normal());
  }

  private static String cells(IntFunction<Object> cell) {
    return IntStream.range(0, POINTS).mapToObj(t -> cell.apply(t).toString()).collect(joining(","));
  }

  private static Object lost(Object value, double logit, Randomness random) {
    return random.bernoulli(1 / (1 + Math.exp(-logit))) == 1 ? "" : value;
  }

  static List<Design> designs() {
    return List.of(
        new Design(
            "censored scalar response",
            "x,y",
            random -> {
              double x = random.normal();
              double y = Math.exp(x + random.normal());
              return x + "," + (y < 0.5 ? "<0.5" : y);
            },
            "log(y) ~ x",
            "x",
            1),
        new Design(
            "censored scalar predictor",
            "x,y",
            random -> {
              double x = Math.exp(random.normal());
              return (x < 0.6 ? "<0.6" : x) + "," + (Math.log(x) + random.normal());
            },
            "y ~ log(x)",
            "log(x)",
            1),
        new Design(
            "censored curve response",
            "x," + columns("y"),
            random -> {
              double x = random.normal();
              double[] y = curve(x, random);
              return lost(x, y[0] - 2, random)
                  + ","
                  + cells(t -> y[t] > 0.7 ? "High" : t == 0 ? y[t] : lost(y[t], -2, random));
            },
            "y ~ x",
            "x",
            1,
            "variables.y.above={High: 0.7}"),
        new Design(
            "censored curve predictor",
            "y," + columns("x"),
            random -> {
              double[] x = curve(0, random);
              return (Cohorts.mean(x) + 0.5 * random.normal())
                  + ","
                  + cells(t -> x[t] < -0.5 ? "Low" : x[t]);
            },
            "y ~ mean(x)",
            "mean(x)",
            1,
            "variables.x.below={Low: -0.5}"),
        new Design(
            "question with an imputed condition",
            "smoker,cigs,y",
            random -> {
              boolean smokes = random.uniform() < 0.5;
              double cigs = smokes ? 10 + 3 * random.normal() : 0;
              double y = (smokes ? -1 : 0) + 0.3 * cigs + random.normal();
              Object answer = lost(smokes ? "yes" : "no", y - 2.5, random);
              return answer
                  + ","
                  + (smokes && !answer.equals("") ? lost(cigs, y - 3, random) : "")
                  + ","
                  + y;
            },
            "y ~ smoker + cigs",
            "cigs",
            0.3,
            "variables.cigs={applies-when: {smoker: [yes]}, otherwise: 0}"),
        new Design(
            "response that ends early",
            "x,stay," + columns("y"),
            random -> {
              double x = random.normal();
              double stay = Math.floor(3 + 8 * random.uniform() / (x > 0 ? 1.3 : 1));
              double[] y = curve(x, random);
              return x
                  + ","
                  + stay
                  + ","
                  + cells(t -> t > stay ? "" : t == 0 ? y[t] : lost(y[t], y[0] - 1.5, random));
            },
            "y ~ x",
            "x",
            1,
            "variables.y.until=stay"),
        new Design(
            "predictor that ends early",
            "y,stay," + columns("x"),
            random -> {
              int stay = 2 + random.below(8);
              double[] x = curve(0, random);
              double y =
                  Cohorts.mean(Arrays.copyOf(x, Math.min(stay + 1, POINTS)))
                      + 0.5 * random.normal();
              return y + "," + stay + "," + cells(t -> t > stay ? "" : lost(x[t], y - 1, random));
            },
            "y ~ mean(x)",
            "mean(x)",
            1,
            "variables.x.until=stay"));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theIntervalsCoverTheTruth(Design design) {
    Moments covered = new Moments(1);
    Moments errors = new Moments(1);
    for (int replicate = 1; replicate <= REPLICATES; replicate++) {
      Randomness random = new Seed(replicate).start();
      Path file =
          Tables.write(
              folder.resolve("simulated.csv"),
              Stream.generate(() -> design.row.apply(random))
                  .limit(SUBJECTS)
                  .collect(joining("\n", design.header + "\n", "\n")));
      Cohorts.Run run =
          Cohorts.run(
              file,
              design.formula,
              Stream.concat(
                      Stream.of("impute={m: 5, iterations: 20}", "analysis.compare=[]"),
                      Stream.of(design.keys))
                  .toArray(String[]::new));
      for (Pooled value : run.term("fregmice", design.term).values()) {
        covered.add(
            0,
            Math.abs(value.estimate() - design.truth) <= run.results().intervals().halfWidth(value)
                ? 1
                : 0);
      }
      errors.add(0, Cohorts.mean(run.estimates("fregmice", design.term)) / design.truth - 1);
    }
    System.out.println(
        design
            + ": cover "
            + Words.rounded(covered.mean(0))
            + ", relative bias "
            + Words.rounded(errors.mean(0)));
    assertThat(covered.mean(0)).isGreaterThan(0.94 - 3 * Math.sqrt(0.05 / REPLICATES));
    assertThat(errors.mean(0))
        .isCloseTo(0, within(0.03 + 3 * errors.sd(0) / Math.sqrt(REPLICATES)));
  }

  /**
   * Responses are constant along t, so the fit of those who are left is plain least squares on each
   * stretch.
   */
  @Test
  void aResponseIsFittedAmongThoseWhoAreStillThere() {
    Randomness random = new Seed(1).start();
    Path file =
        Tables.write(
            folder.resolve("simulated.csv"),
            IntStream.range(0, 120)
                .mapToObj(
                    i -> {
                      int stay = i % 4 < 2 ? 3 : 7;
                      double y = i % 2 * (stay == 3 ? 1 : 5) + 1e-4 * random.normal();
                      return i % 2 + "," + stay + "," + cells(t -> t > stay ? "" : y);
                    })
                .collect(joining("\n", "x,stay," + columns("y") + "\n", "\n")));
    Cohorts.Run run = Cohorts.run(file, "y ~ x", "variables.y.until=stay");
    assertThat(run.events()).contains("nothing-missing");
    assertThat(run.estimates("fregmice", "x")[0]).isCloseTo(3, within(0.15));
    assertThat(run.estimates("fregmice", "x")[7]).isCloseTo(5, within(0.15));
  }

  @Test
  void aPredictorIsAveragedOverItsOwnLength() {
    Randomness random = new Seed(1).start();
    Path file =
        Tables.write(
            folder.resolve("simulated.csv"),
            IntStream.range(0, 120)
                .mapToObj(
                    i -> {
                      int stay = 1 + i % 7;
                      double[] x = curve(0, random);
                      double area = Matrices.sum(Arrays.copyOf(x, stay + 1)) - (x[0] + x[stay]) / 2;
                      return (2 * area / stay + 1e-6 * random.normal())
                          + ","
                          + stay
                          + ","
                          + cells(t -> t > stay ? "" : x[t]);
                    })
                .collect(joining("\n", "y,stay," + columns("x") + "\n", "\n")));
    assertThat(Cohorts.run(file, "y ~ x", "variables.x.until=stay").estimates("fregmice", "x"))
        .containsExactly(Matrices.filled(POINTS, 2), within(1e-3));
  }
}
