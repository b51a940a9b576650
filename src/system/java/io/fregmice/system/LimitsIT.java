package io.fregmice.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input past each limit is refused, in a 512 MB heap, before the memory is asked for. */
class LimitsIT {
  private static final String COHORT = Launched.absolute("jobs/eeg-simulated.csv").toString();

  @TempDir Path folder;

  private void assertRefused(String words, Object... arguments) throws IOException {
    String output =
        Launched.start(
                folder,
                Map.of("FREGMICE_MEMORY", "512m"),
                Launched.FREGMICE,
                Command.words(arguments))
            .ends(2);
    // Before its one error, inspect shows what it could read.
    new Command(2, "", output).isRefused(words, "limit");
  }

  private Path table(String header, int rows, IntFunction<String> row) {
    return Tables.write(
        folder.resolve("table.csv"),
        header + "\n" + IntStream.range(0, rows).mapToObj(row).collect(joining("\n")));
  }

  private static String joined(int count, String delimiter, IntFunction<String> each) {
    return IntStream.range(0, count).mapToObj(each).collect(joining(delimiter));
  }

  private static void repeat(OutputStream stream, String text, int megabytes) throws IOException {
    byte[] block = text.repeat((1 << 20) / text.length()).getBytes(UTF_8);
    for (int written = 0; written < megabytes; written++) {
      stream.write(block);
    }
  }

  @Test
  void inspectingALocalCsvDoesNotStartSpark() throws IOException {
    Launched.start(
            folder,
            Map.of("FREGMICE_JAVA_OPTS", "-Xlog:class+load:file=classes.txt"),
            Launched.FREGMICE,
            "inspect",
            Launched.absolute("jobs/eeg-cohort.yaml"))
        .ends(0);
    assertThat(
            Tables.text(folder.resolve("classes.txt"))
                .lines()
                .filter(line -> line.contains("SparkEnv") || line.contains("CohortReader ")))
        .singleElement()
        .asString()
        .contains("CohortReader");
  }

  @Test
  void tablesPastTheLimits() throws IOException {
    assertRefused(
        "grid points",
        "inspect",
        "--formula",
        "y ~ 1",
        "--data",
        table(joined(20_001, ",", t -> "y_" + t), 3, i -> joined(20_001, ",", t -> "1")));
    assertRefused(
        "columns",
        "inspect",
        "--data",
        table(joined(100_001, ",", t -> "y" + t), 1, i -> joined(100_001, ",", t -> "1")));
    assertRefused(
        "characters", "inspect", "--data", table("x,y", 1, i -> "1,\"" + "a".repeat(1_000_001)));
    assertRefused(
        "levels of g",
        "inspect",
        "--formula",
        "y ~ g",
        "--data",
        table("y,g", 2_000, i -> i + ",g" + i % 501));
    assertRefused(
        "design columns",
        "inspect",
        "--formula",
        "y ~ g*h",
        "--data",
        table("y,g,h", 2_000, i -> i + ",g" + i % 400 + ",h" + i % 399));
    assertRefused(
        "coefficients",
        "inspect",
        "--formula",
        "fa ~ age*ehi*qids*sex*mdd*wasiv",
        "--data",
        COHORT,
        "--set",
        "analysis.basis.response=100");
    assertRefused(
        "surface",
        "inspect",
        "--formula",
        "y ~ x",
        "--data",
        table(
            joined(2_300, ",", t -> "y_" + t + ",x_" + t),
            20,
            i -> joined(4_600, ",", t -> Integer.toString((i * i + i * t) % 7))));
  }

  @Test
  void jobsPastTheLimits() throws IOException {
    assertRefused(
        "parentheses",
        "inspect",
        "--data",
        COHORT,
        "--formula",
        "fa ~ " + "(".repeat(20_000) + "age" + ")".repeat(20_000));
    assertRefused(
        "terms", "inspect", "--data", COHORT, "--formula", "fa ~ " + joined(40, "*", v -> "v" + v));
    assertRefused(
        "impute.m", "inspect", "--data", COHORT, "--formula", "fa ~ age", "--set", "impute.m=1e9");
    assertRefused(
        "analysis.predict",
        "inspect",
        "--data",
        COHORT,
        "--formula",
        "fa ~ age + ehi",
        "--set",
        "analysis.predict={age: ["
            + joined(200, ",", v -> "" + v)
            + "], ehi: ["
            + joined(200, ",", v -> "" + v)
            + "]}");
    assertRefused(
        "nested",
        "inspect",
        Tables.write(folder.resolve("deep.yaml"), "seed: " + "[".repeat(100_000)));
    assertRefused(
        "aliases",
        "inspect",
        Tables.write(
            folder.resolve("aliases.yaml"),
            "a0: &a0 [x, x]\n"
                + joined(
                    40,
                    "\n",
                    a -> "a" + (a + 1) + ": &a" + (a + 1) + " [*a" + a + ", *a" + a + "]")));
    assertRefused(
        "bytes", "inspect", Tables.write(folder.resolve("long.yaml"), "#".repeat(1_000_001)));
    assertRefused(
        "settings",
        "simulate",
        Launched.absolute("jobs/small-study.yaml"),
        "--out",
        "out",
        "--set",
        "factors={" + joined(30, ",", f -> "f" + f + ": [1, 2]") + "}");
  }

  @Test
  void packedFilesThatUnpackPastTheLimit() throws IOException {
    try (OutputStream stream =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("huge.csv.gz")))) {
      repeat(stream, "1,2\n", 300);
    }
    assertRefused("unpacked bytes", "inspect", "--data", "huge.csv.gz");
    try (ZipOutputStream stream =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("huge.xlsx")))) {
      stream.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      repeat(stream, "<si/>", 100);
    }
    assertRefused("unpacked bytes", "inspect", "--data", "huge.xlsx");
  }

  @Test
  void cohortsTooLargeForTheMemory() throws IOException {
    try (OutputStream stream = Files.newOutputStream(folder.resolve("large.csv"))) {
      stream.write((joined(100, ",", t -> "y_" + t) + "\n").getBytes(UTF_8));
      repeat(stream, joined(100, ",", t -> "0." + t) + "\n", 150);
    }
    assertRefused("FREGMICE_MEMORY", "inspect", "--data", "large.csv");
    assertRefused(
        "FREGMICE_MEMORY",
        "simulate",
        Launched.absolute("jobs/small-study.yaml"),
        "--out",
        "out",
        "--set",
        "factors.n=10000000");

    // A dense draw of 6,000 points needs square matrices that one task has no room for.
    Path wide =
        table(
            joined(6_000, ",", t -> "y_" + t),
            8,
            i ->
                joined(
                    6_000,
                    ",",
                    t -> i == 0 && t < 9 ? "NA" : Integer.toString((i * i + i * t) % 7)));
    Map<String, String> small = Map.of("FREGMICE_MEMORY", "512m");
    List<Object> job =
        List.of(Launched.FREGMICE, "run", "--data", wide, "--formula", "y ~ 1", "--out", "out");
    assertThat(
            Launched.start(folder, small, job, Command.set("impute.models.y.banded=false")).ends(2))
        .contains("--executor-memory", "limit");
    assertThat(folder.resolve("out")).doesNotExist();

    // The default is the banded draw, which needs none.
    Launched.start(folder, small, job, Command.set("impute.m=2", "impute.iterations=2")).ends(0);
    assertThat(folder.resolve("out/coefficients.csv")).exists();
  }
}
