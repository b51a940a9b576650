package io.fregmice.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.Data;
import io.fregmice.Fregmice;
import io.fregmice.Results;
import io.fregmice.SparkFregmice;
import io.fregmice.app.spark.Workers;
import io.fregmice.math.linear.Matrices;
import io.fregmice.testing.Biobank;
import io.fregmice.testing.Command;
import io.fregmice.testing.SharedSpark;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A sharded job, from the command line and from Java. */
class ShardsTest {
  private static final Biobank COHORT = Biobank.of(600, 8, 3);
  private static final List<String> KEYS = Command.set("impute={m: 3, iterations: 2, shards: 4}");

  @TempDir Path folder;

  private List<Object> job(Path data, String out, String... keys) {
    return List.of(
        "run",
        "--data",
        data,
        "--formula",
        Biobank.FORMULA,
        KEYS,
        Command.set(keys),
        "--out",
        folder.resolve(out));
  }

  private Path wide() {
    return Tables.write(folder.resolve("simulated.csv"), COHORT.text());
  }

  private Command ok(List<Object> job) {
    Command command = Command.onThreads(job);
    assertThat(command.status()).as(command.err()).isZero();
    return command;
  }

  private void assertSame(String one, String other) {
    assertThat(folder.resolve(one + "/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve(other + "/coefficients.csv"));
  }

  @Test
  void everyLayoutAndSchedulerGivesTheSameDigits() {
    ok(job(wide(), "threads"));
    Command.ok(job(wide(), "spark"));
    assertThat(Tables.csvFiles(folder.resolve("spark")))
        .isEqualTo(Tables.csvFiles(folder.resolve("threads")));

    Path lengthy = Tables.write(folder.resolve("long.csv"), COHORT.longText());
    ok(job(lengthy, "own", "data.curves.Y={t: t, value: value}"));
    assertSame("own", "threads");
    ok(job(wide(), "joined", "data.curves.Y={path: " + lengthy + ", t: t, value: value}"));
    assertSame("joined", "threads");

    Dataset<Row> table =
        SharedSpark.SESSION
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(wide().toString());
    table.write().option("maxRecordsPerFile", 170).parquet(folder.resolve("parts").toString());
    ok(job(folder.resolve("parts"), "parquet"));
    assertSame("parquet", "threads");

    Fregmice job =
        Fregmice.formula(Biobank.FORMULA).set("impute", "{m: 3, iterations: 2, shards: 4}");
    SparkFregmice.run(job, table, folder.resolve("dataset").toString(), false);
    assertSame("dataset", "threads");
    for (Results results : List.of(job.fit(COHORT.data()), SparkFregmice.fit(job, table))) {
      assertThat(results.coefficient("fregmice", "x").stream().map(Results.Point::estimate))
          .isEqualTo(
              Tables.where(
                      folder.resolve("threads/coefficients.csv"), "method", "fregmice", "term", "x")
                  .stream()
                  .map(row -> Tables.number(row, "estimate"))
                  .toList());
    }
  }

  @Test
  void itCountsTheWholeCohortAndFindsTheEffect() {
    String said = ok(job(wide(), "out")).out();
    long complete =
        IntStream.range(0, 600)
            .filter(i -> !Double.isNaN(COHORT.x()[i] + Matrices.sum(COHORT.curves()[i])))
            .count();
    assertThat(said).contains("600 subjects, where complete cases would keep " + complete);
    assertThat(Tables.text(folder.resolve("out/methods.txt")))
        .contains("4 parts", "x in " + Arrays.stream(COHORT.x()).filter(Double::isNaN).count());
    assertThat(
            Tables.where(folder.resolve("out/coefficients.csv"), "method", "fregmice", "term", "x"))
        .allSatisfy(
            row ->
                assertThat(Tables.number(row, "estimate"))
                    .isCloseTo(
                        Math.sin(Math.PI * Tables.number(row, "t") / 4),
                        within(4 * Tables.number(row, "std.error"))));
    assertThat(Tables.read(folder.resolve("out/checks.csv")))
        .hasSize(2)
        .allSatisfy(row -> assertThat(Tables.number(row, "cover")).isBetween(0.8, 0.98));
    assertThat(folder.resolve("out/imputations").toFile().list())
        .hasSize(4 * 4)
        .contains("imp-00003-00004.parquet");
    assertThat(Tables.text(folder.resolve("out/manifest.json"))).contains("\"formatVersion\" : 3");
    assertThat(Command.ok("inspect", "--data", wide(), "--formula", Biobank.FORMULA, KEYS).err())
        .contains("4 shards of about 150 subjects");

    ok(List.of(job(wide(), "next", "impute.shards=2"), "--compare", folder.resolve("out")));
    assertThat(Tables.where(folder.resolve("next/changes.csv"), "kind", "missing"))
        .hasSize(3)
        .allSatisfy(row -> assertThat(Tables.number(row, "change")).isZero());
  }

  @Test
  void shardsTooSmallForAPreciseEffectAreWarnedOf() {
    Data cohort = Biobank.of(6000, 24, 5).data();
    Fregmice job =
        Fregmice.formula(Biobank.FORMULA)
            .set("impute", "{m: 2, iterations: 2}")
            .set("analysis.compare", "[]");
    assertThat(job.set("impute.shards", "60").fit(cohort).warnings())
        .anyMatch(warning -> warning.contains("may shrink the effect of x"));
    assertThat(job.set("impute.shards", "3").fit(cohort).warnings())
        .noneMatch(warning -> warning.contains("shrink"));
  }

  @Test
  void onlyWhatIsLackingIsComputedAgain() throws IOException {
    ok(job(wide(), "direct", "impute.m=5"));
    ok(job(wide(), "grown"));
    try (Stream<Path> files = Files.walk(folder.resolve("grown/.fregmice"))) {
      Files.delete(
          files.filter(file -> file.getParent().endsWith("shards")).findFirst().orElseThrow());
    }
    assertThat(ok(job(wide(), "grown", "impute.m=5")).err())
        .contains("Found 11 finished of 20 tasks (4 shards x 5 streams); 9 to go");
    assertThat(Tables.csvFiles(folder.resolve("grown")))
        .isEqualTo(Tables.csvFiles(folder.resolve("direct")));
  }

  /**
   * The file has several pieces, and the first has a title, a blank line and a cell of two lines.
   */
  @Test
  void aBadCellInTheLastRowIsNamedBeforeAnyWork() {
    String padding = "x".repeat(30_000);
    List<String> lines = COHORT.text().lines().toList();
    String text =
        "Simulated\n\nnote,"
            + lines.get(0)
            + "\n\"two\nlines\","
            + lines.get(1)
            + "\n"
            + lines.stream().skip(2).map(line -> padding + "," + line + "\n").collect(joining());
    Path good = Tables.write(folder.resolve("good.csv"), text);
    ok(job(good, "pieces"));
    ok(job(wide(), "plain"));
    assertSame("pieces", "plain");

    Command.onThreads(
            job(
                Tables.write(folder.resolve("bad.csv"), text + "a,last,1,1,1,1,1,1,1,oops,1,1\n"),
                "bad"))
        .isRefused("row 604", "Y_5", "oops");
    Command.onThreads(job(Tables.write(folder.resolve("bad.csv"), text + "a,last,1,1\n"), "bad"))
        .isRefused("row 604", "4 fields");
    Command.onThreads(
            job(
                Tables.write(folder.resolve("bad.csv"), text + "a,s0,1,1,1,1,1,1,1,1,1,1\n"),
                "bad"))
        .isRefused("row 604", "duplicate of row 4");
    assertThat(folder.resolve("bad")).doesNotExist();
  }

  @Test
  void whatCannotBeShardedIsRefusedOrKeptWhole() {
    Command.onThreads(job(wide(), "many", "impute.shards=13"))
        .isRefused("impute.shards", "under 50", "12 or fewer");
    assertThat(folder.resolve("many")).doesNotExist();

    ok(job(wide(), "one", "impute.shards=1"));
    assertThat(ok(job(wide(), "shifted", "sensitivity.a={variable: x, delta: [0, 1]}")).err())
        .contains("one shard, since a sensitivity analysis");
    assertSame("shifted", "one");
    assertThat(Tables.text(folder.resolve("one/manifest.json"))).contains("\"formatVersion\" : 2");
  }

  /** These executors have a disk of their own, where the driver's files are absent. */
  @Test
  void aFolderThatExecutorsCannotReachIsRefused() {
    Workers real = Workers.on(null);
    InvocationHandler elsewhere =
        (proxy, method, arguments) -> {
          if (method.getName().equals("all")) {
            try (Stream<Path> files = Files.walk(folder.resolve("out"))) {
              files
                  .filter(file -> file.getParent().endsWith("scratch"))
                  .forEach(file -> FileUtils.deleteQuietly(file.toFile()));
            }
          }
          return method.invoke(real, arguments);
        };
    Workers apart =
        (Workers)
            Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Workers.class}, elsewhere);
    Command.runOn(master -> apart, false, job(wide(), "out"))
        .isRefused("executors cannot reach it", "shared disk");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
