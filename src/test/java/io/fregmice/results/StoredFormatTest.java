package io.fregmice.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Folders that released versions wrote must open whole for ever. Never edit or regenerate one: add
 * a folder for each new format. Beside each are the export and the analysis that its version made
 * of it.
 */
class StoredFormatTest {
  @TempDir Path folder;

  static Stream<Path> formats() {
    return IntStream.rangeClosed(1, 1)
        .mapToObj(format -> Tables.RESOURCES.resolve("stored/format-" + format));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void exportsWhatItsOwnVersionExported(Path stored) {
    Command.ok("export", stored.resolve("results"), "--to", folder.resolve("completed.csv"));
    assertThat(Tables.lines(folder.resolve("completed.csv")))
        .isEqualTo(Tables.lines(stored.resolve("completed.csv")));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void isAnalysedAndComparedWith(Path stored) {
    Command.ok("analyze", stored.resolve("results"), "--out", folder.resolve("again"));
    List<Map<String, String>> then = Tables.read(stored.resolve("results/coefficients.csv"));
    assertThat(
            Tables.read(folder.resolve("again/coefficients.csv")).stream()
                .mapToDouble(row -> Tables.number(row, "estimate"))
                .toArray())
        .containsExactly(
            then.stream().mapToDouble(row -> Tables.number(row, "estimate")).toArray(),
            within(1e-5));
    Command.ok(
        "analyze",
        stored.resolve("results"),
        "--formula",
        "fa ~ smoker",
        "--out",
        folder.resolve("other"));
    Command.ok(
        "run",
        stored.resolve("job.yaml"),
        "--out",
        folder.resolve("new"),
        "--compare",
        stored.resolve("results"));
    assertThat(Tables.where(folder.resolve("new/changes.csv"), "kind", "coefficient"))
        .isNotEmpty()
        .allMatch(row -> !row.get("change").isEmpty());
  }

  @Test
  void aNewerFormatIsRefusedAndLeftAlone() {
    Path newer =
        Tables.write(
                folder.resolve("newer/manifest.json"),
                "{\"product\": \"fregmice\", \"formatVersion\": 99, \"version\": \"9.0.0\"}")
            .getParent();
    Command.run("export", newer, "--to", folder.resolve("x.csv"))
        .isRefused("format 99", "9.0.0", "Upgrade");
    Command.run("run", "jobs/eeg-cohort.yaml", "--out", newer, "--overwrite")
        .isRefused("format 99");
    assertThat(newer.toFile().list()).containsExactly("manifest.json");
  }
}
