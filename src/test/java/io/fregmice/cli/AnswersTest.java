package io.fregmice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.Data;
import io.fregmice.Fregmice;
import io.fregmice.Results;
import io.fregmice.math.linear.Matrices;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnswersTest {
  private static final Path COHORT = Tables.RESOURCES.resolve("r/cohort.csv");

  @TempDir Path folder;

  @Test
  void theSummarySaysWhichTermsMatterAndWhereAndCountsRowsApartFromSubjects() {
    Command command =
        Command.ok(
            "run",
            "--data",
            COHORT,
            "--formula",
            "g ~ age + arm",
            "--out",
            folder,
            Command.set("data.cluster=site"));
    // The true coefficient of age is sin(πt)/9 on [0, 2], and that of armc is zero.
    assertThat(command.out())
        .containsPattern("these differ from zero: age, armb\\.")
        .containsPattern(
            "age \\(p < 0.001\\) goes with g being higher from 0\\.\\d to 0\\.\\d on the grid, and"
                + " lower from 1\\.\\d to 1\\.\\d on the grid")
        .contains("Tested jointly, these differ from zero: arm", "70 rows of 35 subjects");
    assertThat(command.err()).contains("Read 70 rows of 35 subjects");
  }

  @Test
  void theSummaryUsesLabelsAndSaysForWhomAndAnalyzeRecallsTheImputation() {
    Command command =
        Command.ok(
            "run",
            "jobs/eeg-cohort.yaml",
            "--out",
            folder.resolve("run"),
            Command.set("impute.m=10", "impute.iterations=5"));
    assertThat(command.out())
        .containsPattern(
            "Depression \\(p.*Frontal asymmetry being lower from [\\d.]+ to [\\d.]+ Hz, where Sex"
                + " is M and Age is 36.59 years");
    Command.ok(
        "analyze",
        folder.resolve("run"),
        "--formula",
        "ehi ~ mdd",
        "--out",
        folder.resolve("again"));
    assertThat(
            Stream.of("run", "again")
                .map(name -> Tables.text(folder.resolve(name + "/methods.txt"))))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains(
                        "Verbal score in 48 (14%)",
                        "qids as auxiliary",
                        "Verbal score between 20 and 80",
                        "where quality was Marginal or Unacceptable",
                        "bootstrap"));
    assertThat(Tables.text(folder.resolve("run/methods.txt")))
        .contains("linear regression of Frontal asymmetry on Age, Handedness", "complete cases")
        .doesNotContain("reused");
    assertThat(Tables.text(folder.resolve("again/methods.txt")))
        .contains("made for the analysis model fa ~ age");
  }

  /** Simulated subjects, in whom smoking raises g only where sex is 2. */
  private Path smokers() {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("w,smk,sex,g_1,g_2,g_3,g_4,g_5");
    for (int i = 0; i < 600; i++) {
      int smk = i % 2;
      int sex = 1 + i / 2 % 2;
      table.append('\n').append(1 + i % 3).append(',').append(i % 7 == 0 ? "" : smk);
      table.append(',').append(sex);
      for (int t = 0; t < 5; t++) {
        table.append(',').append(3 * smk * (sex - 1) + random.nextGaussian());
      }
    }
    return Tables.write(folder.resolve("smokers.csv"), table.toString());
  }

  @Test
  void aCodeOfOneAndTwoInAnInteractionIsWarnedOfAndAContrastSaysWhichWay() {
    List<Object> job =
        List.of(
            "run",
            "--data",
            smokers(),
            "--formula",
            "g ~ smk*sex",
            Command.set(
                "impute={m: 3, iterations: 3}",
                "data.weights=w",
                "variables.smk.label=Smoking",
                "analysis.contrasts.c={of: smk, by: [sex]}"));
    Command coded =
        Command.ok(job, "--out", folder.resolve("coded"), Command.set("variables.sex.label=Sex"));
    assertThat(coded.err()).contains("is for sex = 0, which nobody has");
    assertThat(coded.out()).contains("1 - 0 where Sex = 2 is above 0 throughout");
    assertThat(Tables.text(folder.resolve("coded/methods.txt")))
        .contains(
            "the logarithm of the sampling weight",
            "the levels of Smoking, within each level of Sex");
    assertThat(
            Command.ok(
                    job,
                    "--out",
                    folder.resolve("levels"),
                    Command.set("variables.sex.levels=[1, 2]"))
                .err())
        .doesNotContain("nobody has", "deleted rows");
    assertThat(
            Command.ok(job, "--out", folder.resolve("cut"), Command.set("data.subset=w > 1")).err())
        .contains("data.subset deleted rows of a survey");
    assertThat(
            Command.ok(
                    "analyze",
                    folder.resolve("levels"),
                    "--formula",
                    "mean(g) ~ smk*sex",
                    "--out",
                    folder.resolve("summary"))
                .err())
        .contains("which is not this formula")
        .doesNotContain("left out");
  }

  @Test
  void aLogisticSummaryGivesOddsRatiosAndAPredictionNamesItsLevel() {
    // Half of the others are cases, and two thirds of the smokers: so the odds of being well halve.
    Path data =
        Tables.write(
            folder.resolve("odds.csv"),
            "smk,y\n" + "0,case\n0,well\n".repeat(150) + "1,case\n1,case\n1,well\n".repeat(100));
    assertThat(
            Command.ok(
                    "run", "--data", data, "--formula", "y ~ smk", "--out", folder.resolve("fit"))
                .out())
        .contains("has an odds ratio of 0.5 (");
    Path to = folder.resolve("risks.csv");
    Command predicted = Command.ok("predict", folder.resolve("fit"), "--data", data, "--to", to);
    assertThat(predicted.out()).contains("the probability that y is well");
    assertThat(Tables.read(to).get(0)).containsEntry("outcome", "well");
  }

  @Test
  void analyzeKeepsTheTestsAndWindowsThatStillApply() {
    Path stored = folder.resolve("stored");
    Command.ok(
        "impute",
        "--data",
        COHORT,
        "--formula",
        "g ~ age + arm + y",
        "--out",
        stored,
        Command.set(
            "analysis.tests={a.1: [age, arm], b: [age, y]}", "analysis.windows={early: [0, 1]}"));
    Command.ok("analyze", stored, "--formula", "g ~ arm + age", "--out", folder.resolve("fewer"));
    assertThat(Tables.where(folder.resolve("fewer/joint-tests.csv"), "method", "cca"))
        .extracting(row -> row.get("test"))
        .containsExactly("arm", "a.1");
    assertThat(Tables.read(folder.resolve("fewer/windows.csv"))).hasSize(3 * 4);
    Command.ok("analyze", stored, "--formula", "y ~ age", "--out", folder.resolve("other"));
    assertThat(folder.resolve("other").toFile().list())
        .contains("fit.csv")
        .doesNotContain("windows.csv", "joint-tests.csv");
  }

  @Test
  void theJavaApiGivesJointTestsWindowsAndFit() {
    // Flat curves at 1, 2, 3 and 6 have the mean 3, with a standard error of √(14/12) on 3 df.
    double[][] flat =
        DoubleStream.of(1, 2, 3, 6)
            .mapToObj(level -> Matrices.filled(5, level))
            .toArray(double[][]::new);
    Data data =
        Data.of(4)
            .curve("f", new double[] {0, 1, 2, 3, 4}, flat)
            .scalar("x", new double[] {1, 2, 3, 4})
            .scalar("y", new double[] {2, 3, 5, 6});
    Results.Mean mean =
        Fregmice.formula("f ~ 1")
            .set("analysis.windows", "{w: [0.5, 3]}")
            .fit(data)
            .window("mean", "(Intercept)", "w");
    assertThat(
            new double[] {
              mean.estimate(), mean.standardError(), mean.df(), mean.margin() / mean.standardError()
            })
        .containsExactly(new double[] {3, Math.sqrt(14.0 / 12), 3, 3.182446}, within(1e-5));

    // The line leaves 0.2 of a sum of squares of 10. On (2, 2) df, P(F > f) = 1/(1 + f) = RSS/Σy².
    Results line =
        Fregmice.formula("y ~ x")
            .set("analysis.covariance", "model")
            .set("analysis.tests", "{all: ['(Intercept)', x]}")
            .fit(data);
    assertThat(line.jointTests("cca").get("all")).isCloseTo(0.2 / 74, within(1e-12));
    assertThat(line.fit("fregmice").get("r.squared")).isCloseTo(0.98, within(1e-12));
    assertThat(line.edf("fregmice", "x")).isEqualTo(1);
  }
}
