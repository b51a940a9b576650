package io.fregmice.cli;

import static io.fregmice.testing.Command.ok;
import static io.fregmice.testing.Command.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.app.Destination;
import io.fregmice.app.Progress;
import io.fregmice.app.StudyCommand;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.Study;
import io.fregmice.files.Location;
import io.fregmice.pipeline.scheduler.ThisThread;
import io.fregmice.testing.Command;
import io.fregmice.testing.SharedSpark;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateCommandTest {
  private static final String STUDY = "jobs/small-study.yaml";
  private static final List<String> SHORT = set("replicates=7", "impute.m=2");

  @TempDir Path folder;

  @Test
  void writesMeasuresThatTheReplicatesBearOut() {
    ok("simulate", STUDY, "--out", folder, SHORT);
    Path performance = folder.resolve("performance.csv");
    assertThat(Tables.lines(performance))
        .hasSize(1 + 4 * 4 * 2 * 3 * 9)
        .first()
        .isEqualTo(List.of("missing", "n", "method", "bands", "term", "stat", "est", "mcse"));
    assertThat(Tables.lines(folder.resolve("pointwise.csv")).get(0))
        .containsExactly("missing", "n", "method", "bands", "term", "t", "stat", "est", "mcse");
    assertThat(
            Tables.where(folder.resolve("missingness.csv"), "missing", "0.3", "variable", "dose"))
        .hasSize(2)
        .allMatch(row -> row.get("mean").equals("0.3") && row.get("sd").equals("0"));
    Row row =
        SharedSpark.SESSION
            .read()
            .parquet(folder.resolve("replicates").toString())
            .where(
                "missing = '0.3' and n = '200' and method = 'cca' and bands = 'default' and term ="
                    + " 'dose'")
            .selectExpr("avg(estimate - truth)", "stddev(estimate) / sqrt(count(*))", "avg(truth)")
            .first();
    Map<String, String> bias =
        Tables.where(
                performance,
                "missing",
                "0.3",
                "n",
                "200",
                "method",
                "cca",
                "bands",
                "default",
                "term",
                "dose",
                "stat",
                "bias")
            .get(0);
    assertThat(new double[] {Tables.number(bias, "est"), Tables.number(bias, "mcse"), 1})
        .containsExactly(
            new double[] {row.getDouble(0), row.getDouble(1), row.getDouble(2)}, within(1e-12));
  }

  @Test
  void everyMethodSeesTheSameData() {
    ok("simulate", STUDY, "--out", folder, SHORT, set("factors={missing: 0, n: 50}"));
    assertThat(
            Tables.where(
                    folder.resolve("performance.csv"),
                    "bands",
                    "default",
                    "term",
                    "dose",
                    "stat",
                    "mse")
                .stream()
                .map(row -> row.get("est"))
                .toList())
        .hasSize(4)
        .containsOnly(
            Tables.where(
                    folder.resolve("performance.csv"),
                    "method",
                    "anm",
                    "bands",
                    "paper",
                    "term",
                    "dose",
                    "stat",
                    "mse")
                .get(0)
                .get("est"));
  }

  @Test
  void neitherBatchingNorResumingNorTheOtherSettingsChangeADigit() {
    ok("simulate", STUDY, "--out", folder.resolve("whole"), SHORT);
    Map<String, String> expected = Tables.csvFiles(folder.resolve("whole"));

    Study study =
        Study.parse(
            Config.read(Location.of(STUDY)).set("replicates=7").set("impute.m=2"), List.of());
    new StudyCommand(
            new ThisThread(),
            new Destination(Location.of(folder.resolve("serial").toString()), false),
            Progress.SILENT)
        .run(study, List.of(), 0);
    assertThat(Tables.csvFiles(folder.resolve("serial"))).isEqualTo(expected);

    Path grown = folder.resolve("grown");
    ok(
        "simulate",
        STUDY,
        "--out",
        grown,
        SHORT,
        set("replicates=3"),
        "--only",
        "n=200,missing=0.30");
    assertThat(ok("simulate", STUDY, "--out", grown, SHORT).err())
        .contains("Found 3 finished replicates; 25 to go");
    assertThat(Tables.csvFiles(grown)).isEqualTo(expected);
    assertThat(
            SharedSpark.SESSION
                .read()
                .parquet(grown.resolve("replicates").toString())
                .distinct()
                .count())
        .isEqualTo(28 * 4 * 2 * 3);
    Command.run("simulate", STUDY, "--out", grown, SHORT, "--only", "n=200")
        .isRefused("--overwrite");
  }

  @Test
  void aFailedReplicateIsCountedListedAndCanBeRerunAlone() {
    // With 12 subjects, a rare treatment is sometimes absent.
    List<String> rare =
        set(
            "replicates=20",
            "factors={missing: 0.1, n: 12}",
            "impute.m=2",
            "variables.age={distribution: bernoulli, p: 0.1}");
    assertThat(
            Command.run("simulate", STUDY, "--out", folder.resolve("all"), "--strict", rare)
                .status())
        .isEqualTo(3);
    List<Map<String, String>> failures =
        Tables.where(folder.resolve("all/failures.csv"), "method", "anm");
    assertThat(failures)
        .isNotEmpty()
        .allMatch(failure -> failure.get("cause").contains("age is constant"));
    Function<String, Double> stat =
        name ->
            Tables.number(
                Tables.where(folder.resolve("all/performance.csv"), "method", "anm", "stat", name)
                    .get(0),
                "est");
    assertThat(List.of(stat.apply("failed"), stat.apply("nsim")))
        .containsExactly((double) failures.size(), 20.0 - failures.size());
    ok(
        "simulate",
        STUDY,
        "--out",
        folder.resolve("one"),
        rare,
        Arrays.stream(failures.get(0).get("rerun").split(" ", -1)).skip(1).toList());
    assertThat(Tables.where(folder.resolve("one/failures.csv"), "method", "anm"))
        .containsExactly(failures.get(0));
  }

  @Test
  void aMistakeInAStudyNamesItsKey() {
    Path out = folder.resolve("out");
    Command.run("simulate", STUDY, "--out", out, set("variables.y.mean=2*tt"))
        .isRefused("variables.y.mean", "'tt' is not known", "Did you mean 't'?");
    Command.run("simulate", STUDY, "--out", out, set("variables.y.covariance=s - t"))
        .isRefused("variables.y.covariance", "not a covariance");
    Command.run("simulate", STUDY, "--out", out, set("analysis.formula=y ~ doze"))
        .isRefused("Did you mean 'dose'?");
    Command.run("simulate", STUDY, "--out", out, "--only", "n=7").isRefused("100, 200");
    Command.run("run", STUDY, "--out", out).isRefused("simulate");
    assertThat(out).doesNotExist();
  }
}
