package io.fregmice.study.pilot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Power from a large pilot must be that of the process that made it. Run more with
 * -Dreplicates=1000.
 */
class PowerTest {
  private static final int REPLICATES = Integer.getInteger("replicates", 120);

  /** Three standard errors of the difference of two shares near a half. */
  private static final double NOISE = 3 * Math.sqrt(0.5 / REPLICATES);

  private static final String STUDY =
      """
      n: 60
      methods: [fregmice]
      simultaneous: true
      variables:
        arm: {distribution: bernoulli, p: 0.5}
        age: {distribution: normal, mean: 0, sd: 1}
        y: %s
      missing:
        y: {probability: plogis(-1 + age/2)}
      impute: {m: 5, iterations: 3}
      analysis: {formula: y ~ arm + age}
      """;

  @TempDir Path folder;

  private void done(Object... arguments) {
    Command command = Command.onThreads(arguments);
    assertThat(command.status()).as(command.err()).isZero();
  }

  private Path pilot(String response, int size) {
    Path study = Tables.write(folder.resolve("study.yaml"), STUDY.formatted(response));
    done("generate", study, "--to", folder.resolve("simulated.csv"), Command.set("n=" + size));
    done(
        "run",
        "--data",
        folder.resolve("simulated.csv"),
        "--formula",
        "y ~ arm + age",
        "--out",
        folder.resolve("pilot"),
        Command.set(
            "impute.m=5",
            "impute.iterations=3",
            response.contains("poisson") ? "variables.y.type=count" : "seed=1"));
    return folder.resolve("pilot");
  }

  /** The effect is scaled to the true one, since even a large pilot's estimate moves the power. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "0.6; {coefficients: {arm: 0.6, age: 0.5}, sd: 1}",
        "0.5; {grid: {from: 0, to: 1, points: 16}, coefficients: {arm: 0.5, age: t}, covariance:"
            + " exp(-3*abs(s - t))}",
        "1.3; {family: binomial, coefficients: {arm: 1.3, age: 0.3}, mean: -0.6}",
        "0.5; {family: poisson, coefficients: {arm: 0.5, age: 0.2}, mean: 0.5}"
      })
  void isThatOfTheTrueProcessAndItsLevelHolds(double truth, String response) {
    Path pilot = pilot(response, 4000);
    double estimate =
        Tables.where(pilot.resolve("coefficients.csv"), "method", "fregmice", "term", "arm")
            .stream()
            .mapToDouble(row -> Tables.number(row, "estimate"))
            .average()
            .orElseThrow();
    done(
        "simulate",
        folder.resolve("study.yaml"),
        "--out",
        folder.resolve("true"),
        Command.set("replicates=" + REPLICATES));
    done(
        "power",
        pilot,
        "--term",
        "arm",
        "--n",
        60,
        "--effect",
        "0," + truth / estimate,
        "--replicates",
        REPLICATES,
        "--out",
        folder.resolve("power"));
    double expected =
        Tables.number(
            Tables.where(
                    folder.resolve("true/performance.csv"),
                    "bands",
                    "default",
                    "term",
                    "arm",
                    "stat",
                    "reject")
                .get(0),
            "est");
    List<Map<String, String>> found = Tables.read(folder.resolve("power/power.csv"));
    if (Integer.getInteger("replicates") != null) {
      System.out.println(
          response
              + ": true "
              + expected
              + "; from the pilot "
              + found.get(1).get("power")
              + "; level "
              + found.get(0).get("power"));
    }
    assertThat(Tables.number(found.get(1), "power")).isCloseTo(expected, within(NOISE));
    assertThat(Tables.number(found.get(0), "power"))
        .isLessThan(0.05 + 3 * Math.sqrt(0.05 * 0.95 / REPLICATES));
  }

  @Test
  void aStudyFileOnSparkGivesTheCommandsDigitsAndANullPilotIsDoubted() {
    Path pilot = pilot("{coefficients: {arm: 0, age: 0.5}, sd: 1}", 80);
    Command command =
        Command.onThreads(
            "power",
            pilot,
            "--term",
            "arm",
            "--n",
            "40,80",
            "--replicates",
            6,
            "--out",
            folder.resolve("power"));
    assertThat(command.err()).contains("not distinguishable from zero");
    Command.ok(
        "simulate",
        Tables.write(
            folder.resolve("next.yaml"),
            "{cohort: pilot, term: arm, replicates: 6, methods: [cca, fregmice], factors: {effect:"
                + " [1], n: [40, 80]}}"),
        "--out",
        folder.resolve("study"));
    assertThat(Tables.csvFiles(folder.resolve("study")))
        .containsKey("power.csv")
        .isEqualTo(Tables.csvFiles(folder.resolve("power")));
    Command.onThreads(
            "power", pilot, "--term", "arm", "--n", "4,80", "--out", folder.resolve("small"))
        .isRefused("n = 4 is too small", "at least");
    Command.onThreads(
            "power", pilot, "--term", "arn", "--n", "80", "--out", folder.resolve("small"))
        .isRefused("'arn'", "arm");
    assertThat(folder.resolve("small")).doesNotExist();
  }
}
