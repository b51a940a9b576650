package io.fregmice.system;

import static io.fregmice.system.Launched.FREGMICE;
import static io.fregmice.system.Launched.absolute;
import static io.fregmice.system.Launched.fregmice;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Kills, rivals and full disks lose nothing. */
class InterruptionIT {
  private static final List<Object> JOB = List.of("run", absolute("jobs/eeg-cohort.yaml"));

  @TempDir static Path folder;
  private static Map<String, String> expected;

  @BeforeAll
  static void runUndisturbed() throws IOException {
    fregmice(folder, JOB, "--out", "undisturbed");
    expected = Tables.csvFiles(folder.resolve("undisturbed"));
    fregmice(folder, JOB, "--out", "earlier", "--set", "seed=2", "--set", "impute.m=2");
  }

  private static Path copyOfEarlier(String name) throws IOException {
    Launched.start(folder, Map.of(), "cp", "-R", "earlier", name).ends(0);
    return folder.resolve(name);
  }

  /** Whether a file of this name is in a state folder whose name has this start. */
  private static boolean has(Path out, String start, String name) {
    File[] states =
        out.resolve(".fregmice").toFile().listFiles((parent, state) -> state.startsWith(start));
    return states != null
        && Arrays.stream(states).anyMatch(state -> new File(state, name).exists());
  }

  private static void assertNoManifestOverIncompleteFiles(Path out) throws IOException {
    if (Files.exists(out.resolve("manifest.json"))) {
      new ObjectMapper()
          .readTree(out.resolve("manifest.json").toFile())
          .get("files")
          .properties()
          .forEach(
              file -> assertThat(out.resolve(file.getKey())).hasSize(file.getValue().asLong()));
      assertThat(
              List.of(expected, Tables.csvFiles(folder.resolve("earlier")))
                  .contains(Tables.csvFiles(out)))
          .as("all old, or all new")
          .isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "staging-, imputations, ''",
    "work-, stream-7, finished streams",
    "staging-, coefficients.csv, 0 to go",
    "staging-, model.json, 0 to go",
    "staging-, manifest.json, ''"
  })
  void aKilledRunResumesToTheSameResults(String state, String file, String resumed)
      throws IOException {
    Path out = copyOfEarlier("killed-" + file);
    try (Launched run =
        Launched.start(folder, Map.of(), FREGMICE, JOB, "--out", out, "--overwrite")) {
      // The staged manifest lives only for moments; its successor in place is as late a moment.
      run.await(
          () ->
              has(out, state, file) || Files.exists(out.resolve("imputations/imp-00020.parquet")));
    }
    assertNoManifestOverIncompleteFiles(out);
    assertThat(fregmice(folder, JOB, "--out", out, "--overwrite")).contains(resumed);
    assertThat(Tables.csvFiles(out).equals(expected)).isTrue();
    assertNoManifestOverIncompleteFiles(out);
  }

  @Test
  void aKilledStudyResumesToTheSameBytes() throws IOException {
    List<Object> study =
        List.of("simulate", absolute("jobs/small-study.yaml"), "--set", "replicates=500");
    fregmice(folder, study, "--out", "whole-study");
    Path out = folder.resolve("killed-study");
    try (Launched run =
        Launched.start(folder, Map.of(), FREGMICE, study, "--out", out, "--master", "local[1]")) {
      run.await(
          () -> {
            File[] work =
                out.resolve(".fregmice")
                    .toFile()
                    .listFiles((parent, name) -> name.startsWith("work-"));
            return work != null && work.length == 1 && work[0].list().length > 4;
          });
    }
    assertThat(out.resolve("manifest.json")).doesNotExist();
    assertThat(fregmice(folder, study, "--out", out))
        .containsPattern("Found [\\d,]+ finished replicates?; [1-9]");
    assertThat(Tables.csvFiles(out).equals(Tables.csvFiles(folder.resolve("whole-study"))))
        .isTrue();
  }

  @Test
  void aSecondRunAtTheSameFolderIsTurnedAway() throws IOException {
    Path out = folder.resolve("contested");
    try (Launched first = Launched.start(folder, Map.of(), FREGMICE, JOB, "--out", out)) {
      first.await(() -> has(out, "work-", "stream-1"));
      Launched.start(folder, Map.of(), "sh", "-c", "kill -STOP " + first.process().pid()).ends(0);
      assertThat(
              Launched.start(
                      folder,
                      Map.of(),
                      FREGMICE,
                      JOB,
                      "--out",
                      out,
                      "--overwrite",
                      "--set",
                      "seed=3")
                  .ends(2))
          .contains("in use by another run");
      Launched.start(folder, Map.of(), "sh", "-c", "kill -CONT " + first.process().pid()).ends(0);
      first.ends(0);
    }
    assertThat(Tables.csvFiles(out).equals(expected)).isTrue();
  }

  /** A limit on file size, in blocks of 512 bytes, fails a write as a full disk does. */
  @ParameterizedTest
  @CsvSource({
    "200, imp-00000.parquet, 3",
    // Only long traces make a checkpoint larger than the observed data.
    "600, stream-1, 200",
    "900, coefficients.csv, 3",
    "2000, model.json, 3"
  })
  void aWriteThatFailsLeavesEarlierResultsWhole(int blocks, String file, int iterations)
      throws IOException {
    Path out = copyOfEarlier("full-" + blocks);
    assertThat(
            Launched.start(
                    folder,
                    Map.of(),
                    "sh",
                    "-c",
                    "ulimit -f " + blocks + "; exec \"$@\"",
                    "sh",
                    FREGMICE,
                    JOB,
                    "--out",
                    out,
                    "--overwrite",
                    Command.set("impute.m=2", "impute.iterations=" + iterations))
                .ends(1))
        .contains(file, "File too large", "Earlier results are whole")
        .doesNotContain("\tat ");
    assertThat(out.resolve("manifest.json"))
        .hasSameBinaryContentAs(folder.resolve("earlier/manifest.json"));
    assertNoManifestOverIncompleteFiles(out);
  }
}
