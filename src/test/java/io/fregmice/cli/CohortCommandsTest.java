package io.fregmice.cli;

import static io.fregmice.testing.Command.ok;
import static io.fregmice.testing.Command.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fregmice.app.CohortCommands;
import io.fregmice.app.Destination;
import io.fregmice.app.Progress;
import io.fregmice.app.input.Sources;
import io.fregmice.app.job.Config;
import io.fregmice.app.job.Job;
import io.fregmice.app.spark.SparkScheduler;
import io.fregmice.files.Location;
import io.fregmice.pipeline.scheduler.ThisThread;
import io.fregmice.testing.Command;
import io.fregmice.testing.SharedSpark;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CohortCommandsTest {
  private static final String TIDY = Tables.text(Tables.RESOURCES.resolve("forms/tidy.csv"));

  @TempDir Path folder;
  private Path job;
  private Path out;

  @BeforeEach
  void writeJob() {
    Tables.write(folder.resolve("cohort.csv"), TIDY);
    job =
        Tables.write(
            folder.resolve("job.yaml"),
            """
            data: {path: cohort.csv}
            impute: {m: 3, iterations: 10}
            analysis: {formula: fa ~ age + site}
            """);
    out = folder.resolve("out");
  }

  @Test
  void runWritesEveryFileAndASummary() throws IOException {
    Command command =
        ok("run", job, "--out", out, set("analysis.predict={site: [Oslo], age: [30, 50]}"));
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            ".fregmice",
            "coefficients.csv",
            "tests.csv",
            "fit.csv",
            "fitted.csv",
            "predictions.csv",
            "convergence.csv",
            "checks.csv",
            "events.csv",
            "model.json",
            "imputations",
            "other-variables.parquet",
            "table-one.csv",
            "answer.txt",
            "methods.txt",
            "report.html",
            "manifest.json");
    assertThat(Tables.lines(out.resolve("coefficients.csv")).get(0))
        .isEqualTo(
            List.of(
                "method,term,s,t,estimate,std.error,df,conf.low,conf.high,band.low,band.high,ubar,b,fmi,mc.error"
                    .split(",", -1)));
    assertThat(Tables.lines(out.resolve("tests.csv")))
        .hasSize(10)
        .first()
        .isEqualTo(List.of("method", "term", "statistic", "p.value", "test"));
    assertThat(Tables.lines(out.resolve("convergence.csv")))
        .hasSize(10)
        .first()
        .isEqualTo(List.of("group", "variable", "t", "rhat", "autocorrelation"));
    assertThat(command.out())
        .contains("36 subjects, where complete cases would keep 30; 3 imputations", "siteOslo");
    assertThat(command.out()).contains(Tables.text(out.resolve("answer.txt")));
    assertThat(Tables.text(out.resolve("methods.txt"))).startsWith("Among 36 subjects");
    assertThat(command.err()).contains("3 of 3 streams").doesNotContain("\r");

    ToDoubleFunction<String> at25 =
        term ->
            Tables.number(
                Tables.where(
                        out.resolve("coefficients.csv"),
                        "method",
                        "fregmice",
                        "term",
                        term,
                        "t",
                        "25")
                    .get(0),
                "estimate");
    assertThat(
            Tables.number(
                Tables.where(
                        out.resolve("predictions.csv"),
                        "method",
                        "fregmice",
                        "age",
                        "50",
                        "t",
                        "25")
                    .get(0),
                "estimate"))
        .isCloseTo(
            at25.applyAsDouble("(Intercept)")
                + 50 * at25.applyAsDouble("age")
                + at25.applyAsDouble("siteOslo"),
            within(1e-12));
    JsonNode model = new ObjectMapper().readTree(out.resolve("model.json").toFile());
    int size = model.at("/basis/5").size();
    assertThat(
            IntStream.range(0, size)
                .mapToDouble(
                    k ->
                        model.at("/basis/5/" + k).asDouble()
                            * model.at("/methods/fregmice/coefficients/" + (size + k)).asDouble())
                .sum())
        .isCloseTo(at25.applyAsDouble("age"), within(1e-12));
    JsonNode manifest = new ObjectMapper().readTree(out.resolve("manifest.json").toFile());
    assertThat(
            Stream.of(
                    "/job/seed",
                    "/job/analysis/covariance",
                    "/job/analysis/family",
                    "/job/impute/models/age/formula",
                    "/inputs/0/bytes")
                .map(key -> manifest.at(key).asText()))
        .containsExactly(
            "1",
            "robust",
            "gaussian",
            "age ~ fa + site",
            "" + Files.size(folder.resolve("cohort.csv")));
  }

  @Test
  void theSummarySaysHowToReadTheCoefficients() {
    assertThat(
            ok(
                    "run",
                    job,
                    "--out",
                    out,
                    "--formula",
                    "site ~ age",
                    set("analysis.center=[age]", "variables.site.levels=[Oslo, Besançon]"))
                .out())
        .contains("log odds of site = Besançon against Oslo", "age is centred at ");
  }

  @Test
  void sparkGivesTheDigitsOfOneThread() {
    ok("run", job, "--out", out);
    Job parsed = Job.parse(Config.read(Location.of(job.toString())));
    Sources sources = new Sources(Location.of(job.toString())::sibling, SparkScheduler.on(null));
    new CohortCommands(
            new ThisThread(),
            new Destination(Location.of(folder.resolve("serial").toString()), false),
            Progress.SILENT)
        .run(parsed, CohortCommands.Input.of(parsed.data(), sources), null);
    assertThat(Tables.csvFiles(folder.resolve("serial"))).isEqualTo(Tables.csvFiles(out));
  }

  @Test
  void aTerminalGetsABarAndQuietGetsNothing() {
    assertThat(
            Command.runOn(
                    master -> SparkScheduler.borrowing(SharedSpark.SESSION),
                    true,
                    "run",
                    job,
                    "--out",
                    out)
                .err())
        .containsPattern("\\r.*\\[#+-+] 1 of 3 streams, about \\d+ s left");
    assertThat(ok("run", job, "--out", folder.resolve("quiet"), "--quiet"))
        .isEqualTo(new Command(0, "", ""));
  }

  @Test
  void aRerunDoesNothingAndMoreImputationsAddOnlyNewStreams() throws IOException {
    ok("run", job, "--out", out);
    String manifest = Tables.text(out.resolve("manifest.json"));
    assertThat(ok("run", job, "--out", out).out()).contains("nothing to do");
    assertThat(out.resolve("manifest.json")).hasContent(manifest);
    assertThat(ok("run", job, "--out", out, set("impute.m=5")).err())
        .contains("Found 3 finished streams; 2 to go");
    ok("run", job, "--out", folder.resolve("fresh"), set("impute.m=5"));
    assertThat(Tables.csvFiles(out)).isEqualTo(Tables.csvFiles(folder.resolve("fresh")));

    Files.delete(out.resolve("tests.csv"));
    assertThat(ok("run", job, "--out", out, set("impute.m=5")).err()).contains("0 to go");
    assertThat(Tables.csvFiles(out)).isEqualTo(Tables.csvFiles(folder.resolve("fresh")));
  }

  @Test
  void aChangedJobOrDataNeedsOverwrite() {
    ok("run", job, "--out", out);
    Map<String, String> before = Tables.csvFiles(out);
    Command.run("run", job, "--out", out, set("seed=2")).isRefused("--overwrite");
    Command.run("run", job, "--out", out, set("impute.m=2")).isRefused("--overwrite");
    Tables.write(folder.resolve("cohort.csv"), TIDY.replaceFirst("Oslo", "Besançon"));
    Command.run("run", job, "--out", out).isRefused("--overwrite");
    Command.run("run", job, "--out", out, "--overwrite", "--formula", "fa ~ nothing")
        .isRefused("nothing");
    assertThat(Tables.csvFiles(out)).isEqualTo(before);
    assertThat(ok("run", job, "--out", out, "--overwrite", set("impute.m=2")).err())
        .doesNotContain("Found");
    assertThat(out.resolve("imputations/imp-00003.parquet")).doesNotExist();
  }

  @Test
  void aFolderThatIsNotOursIsNeverTouched() {
    Command.run("run", job, "--out", folder, "--overwrite").isRefused("did not write");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("cohort.csv", "job.yaml");
  }

  @Test
  void aMistakeFoundInATaskLeavesNoFolder() {
    Tables.write(folder.resolve("cohort.csv"), TIDY.replace("TRUE", "FALSE"));
    Command.run("run", job, "--out", out, "--formula", "fa ~ age + smoker")
        .isRefused("is constant");
    assertThat(out).doesNotExist();
  }

  @Test
  void argumentsAtFaultAndStrictWarningsHaveTheirStatus() {
    Command.run("run", job).isRefused("--out");
    Command.run("run", job, "--out", out, "--overwirte").isRefused("--overwrite");
    Command.run("run", folder.resolve("absent.yaml"), "--out", out)
        .isRefused("absent.yaml", "no such file");
    Command.run("run", "--data", folder.resolve("cohort.csv"), "--out", out).isRefused("--formula");
    Command.run("run", job, "--out", "nowhere://place").isRefused("nowhere://place");
    assertThat(ok("--version").out()).matches("fregmice \\d+\\.\\d+\\.\\d+\\s*");
    for (int time = 0; time < 2; time++) {
      assertThat(Command.run("run", job, "--out", out, "--strict", set("impute.m=1")).status())
          .isEqualTo(3);
    }
  }

  @Test
  void imputeThenAnalyzeIsRun() {
    ok("run", job, "--out", out);
    ok("impute", job, "--out", folder.resolve("imputed"));
    assertThat(folder.resolve("imputed/coefficients.csv")).doesNotExist();
    ok(
        "analyze",
        folder.resolve("imputed"),
        "--formula",
        "fa ~ age + site",
        "--out",
        folder.resolve("analysed"),
        "--strict");
    assertThat(folder.resolve("analysed/coefficients.csv"))
        .hasSameBinaryContentAs(out.resolve("coefficients.csv"));
  }

  @Test
  void analyzeKnowsWhatTheImputationsLeftOut() {
    ok("impute", job, "--out", out, "--formula", "fa ~ site");
    assertThat(
            ok("analyze", out, "--formula", "fa ~ site + smoker", "--out", folder.resolve("a"))
                .err())
        .contains("left out smoker")
        .doesNotContain("left out site");
    Command.run("analyze", out, "--formula", "fa ~ age", "--out", folder.resolve("b"))
        .isRefused("age has gaps and was not imputed");
    Command.run("analyze", out, "--out", folder.resolve("b"), set("impute.m=9"))
        .isRefused("imputed already");
    Command.run("analyze", out, "--out", out, "--overwrite").isRefused("another folder");
    ok("impute", job, "--out", folder.resolve("wide"), set("impute.auxiliary=[smoker]"));
    assertThat(
            ok(
                    "analyze",
                    folder.resolve("wide"),
                    "--formula",
                    "fa ~ age*smoker",
                    "--out",
                    folder.resolve("c"))
                .err())
        .contains("left out age:smoker")
        .doesNotContain("left out smoker");
    ok(
        "analyze",
        folder.resolve("wide"),
        "--formula",
        "age ~ fa + smoker",
        "--out",
        folder.resolve("d"),
        "--strict");
  }

  @Test
  void analyzeRepeatsTheImputationsWarnings() {
    ok("impute", job, "--out", out, set("variables.age.max=40"));
    assertThat(ok("analyze", out, "--out", folder.resolve("a")).err())
        .contains("Warning: age has", "beyond its min or max");
  }

  @Test
  void aComparisonFollowsTheResultsComparedWith() {
    Path earlier = folder.resolve("earlier");
    ok("run", job, "--out", earlier, "--compare", earlier);
    ok("run", job, "--out", out, "--compare", earlier);
    assertThat(Tables.where(out.resolve("changes.csv"), "kind", "coefficient"))
        .allMatch(row -> row.get("change").equals("0"));
    ok("run", job, "--out", earlier, "--overwrite", set("seed=2"));
    ok("run", job, "--out", out, "--compare", earlier);
    assertThat(Tables.where(out.resolve("changes.csv"), "kind", "coefficient"))
        .noneMatch(row -> row.get("change").equals("0"));
  }

  @Test
  void exportStacksTheOriginalAndCompletedData() {
    ok("impute", job, "--out", out);
    ok("export", out, "--to", folder.resolve("long.csv"));
    List<Map<String, String>> original = Tables.read(folder.resolve("cohort.csv"));
    List<Map<String, String>> stacked = Tables.read(folder.resolve("long.csv"));
    assertThat(stacked).hasSize(4 * 36);
    for (int row = 0; row < stacked.size(); row++) {
      Map<String, String> before = original.get(row % 36);
      Map<String, String> after = stacked.get(row);
      assertThat(after)
          .containsEntry(".imp", "" + row / 36)
          .containsEntry(".id", before.get("id"))
          .hasSize(12);
      for (String column : List.of("age", "site", "fa_-0.5", "fa_100")) {
        assertThat(after.get(column))
            .matches(
                row >= 36 && before.get(column).equals("NA")
                    ? "-?\\d.*"
                    : Pattern.quote(before.get(column)));
      }
    }
    Command.run("export", out, "--to", folder.resolve("long.csv")).isRefused("--overwrite");
    ok("export", out, "--to", folder.resolve("long.parquet"));
    assertThat(
            SharedSpark.SESSION
                .read()
                .parquet(folder.resolve("long.parquet").toString())
                .where("age is null")
                .count())
        .isEqualTo(3);
    assertThat(
            SharedSpark.SESSION
                .read()
                .parquet(out.resolve("imputations").toString())
                .where("size(fa) = 8")
                .count())
        .isEqualTo(33 + 3 * 6);
  }

  @Test
  void compareSaysWhatChanged() {
    ok("run", job, "--out", out);
    double before = Tables.number(Tables.read(out.resolve("coefficients.csv")).get(0), "estimate");
    Tables.write(
        folder.resolve("cohort.csv"),
        TIDY.replaceFirst("\n001,", "\n901,").replaceFirst("\n004,.*", ""));
    ok("run", job, "--out", out, "--overwrite", "--compare", out);
    Path changes = out.resolve("changes.csv");
    assertThat(Tables.text(changes))
        .contains("subjects,,,,36,35,-1", "added,901,", "removed,001,", "removed,004,");
    assertThat(
            Tables.number(Tables.where(changes, "kind", "missing", "name", "age").get(0), "change"))
        .isCloseTo(2.0 / 35 - 3.0 / 36, within(1e-12));
    Map<String, String> now = Tables.read(out.resolve("coefficients.csv")).get(0);
    assertThat(Tables.number(Tables.where(changes, "kind", "coefficient").get(0), "change"))
        .isCloseTo(
            (Tables.number(now, "estimate") - before) / Tables.number(now, "std.error"),
            within(1e-12));
  }

  @Test
  void usersTextStaysTextAndIdsStayOutOfThePage() {
    Tables.write(
        folder.resolve("cohort.csv"),
        TIDY.replace("Oslo", "=1+</script><b>").replaceAll("\n(\\d{3}),", "\n@secret$1,"));
    ok(
        "run",
        job,
        "--out",
        out,
        set("analysis.predict.site=['=1+</script><b>']", "analysis.predict.age=[-5]"));
    ok("export", out, "--to", folder.resolve("long.csv"));
    assertThat(Tables.read(out.resolve("predictions.csv")).get(0))
        .containsEntry("site", "'=1+</script><b>")
        .containsEntry("age", "-5");
    assertThat(Tables.read(folder.resolve("long.csv")).get(0)).containsEntry(".id", "'@secret001");
    assertThat(Tables.text(out.resolve("report.html")))
        .doesNotContain("</script><b>")
        .doesNotContain("secret")
        .contains("\"curves\":[[");
    ok("run", job, "--out", out, "--overwrite", set("report.individuals=false"));
    assertThat(Tables.text(out.resolve("report.html")))
        .doesNotContain("\"curves\":[[")
        .contains("\"strips\":[]");
  }

  @Test
  void compareStopsAtAUsersChangesFileAndLosesNoWork() throws IOException {
    ok("run", job, "--out", out);
    Path mine = Tables.write(out.resolve("changes.csv"), "mine");
    List<Object> again = List.of("run", job, "--out", out, "--overwrite", "--compare", out);
    Command.run(again, set("seed=2")).isRefused("changes.csv", "did not write", "Move");
    assertThat(mine).hasContent("mine");
    Files.move(mine, out.resolve("my-changes.csv"));
    assertThat(ok(again, set("seed=2")).err()).contains("0 to go");
  }

  @Test
  void everyCommandTakesAMaster() {
    ok("impute", job, "--out", out, "--master", "local[1]");
    ok("export", out, "--to", folder.resolve("long.csv"), "--master", "local[1]");
    assertThat(folder.resolve("long.csv")).isNotEmptyFile();
  }
}
