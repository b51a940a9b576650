package io.fregmice.app.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fregmice.files.folder.Manifest;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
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
    return IntStream.rangeClosed(1, Manifest.FORMAT)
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

    // The imputations lack smoker, so it comes from the file of other variables.
    Command.ok(
        "run",
        stored.resolve("job.yaml"),
        "--formula",
        "fa ~ smoker",
        "--out",
        folder.resolve("direct"),
        Command.set("analysis.compare=[cca]"));
    Command.ok(
        "analyze",
        stored.resolve("results"),
        "--formula",
        "fa ~ smoker",
        "--out",
        folder.resolve("cases"),
        Command.set("analysis.compare=[cca]"));
    assertThat(
            Tables.where(folder.resolve("cases/coefficients.csv"), "method", "cca").stream()
                .map(row -> row.get("estimate")))
        .isNotEmpty()
        .isEqualTo(
            Tables.where(folder.resolve("direct/coefficients.csv"), "method", "cca").stream()
                .map(row -> row.get("estimate"))
                .toList());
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

  @ParameterizedTest
  @MethodSource("formats")
  void isReplacedByAFolderOfPartsAlone(Path stored) throws IOException {
    Path out = folder.resolve("out");
    FileUtils.copyDirectory(stored.resolve("results").toFile(), out.toFile());
    Command.ok(
        "run",
        stored.resolve("job.yaml"),
        "--out",
        out,
        "--overwrite",
        Command.set("seed=2", "impute.shards=1"));
    assertThat(out.resolve("imputations").toFile().list())
        .containsExactlyInAnyOrder("imp-00000.parquet", "imp-00001.parquet", "imp-00002.parquet");
    assertThat(out.resolve("other-variables.parquet")).exists();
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
