package io.fregmice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fregmice.files.Location;
import io.fregmice.files.folder.Json;
import io.fregmice.files.folder.Manifest;
import io.fregmice.math.linear.Kernels;
import io.fregmice.math.linear.NativeLibrary;
import io.fregmice.testing.Cohorts;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumericsKeyTest {
  @TempDir Path folder;

  private static JsonNode manifest(Path out) {
    return Manifest.open(Location.of(out.toString())).tree();
  }

  private static void assertNamesItsLibraryOrWarns(Command command, Path out) {
    String library = NativeLibrary.loaded().orElse(Kernels.builtIn());
    assertThat(manifest(out).at("/libraries/driver").asText()).isEqualTo(library);
    assertThat(manifest(out).at("/versions/blas").asText()).isEqualTo(library);
    boolean absent = NativeLibrary.loaded().isEmpty();
    assertThat(command.err().contains("Warning: numerics: native found no")).isEqualTo(absent);
    assertThat(Tables.where(out.resolve("events.csv"), "event", "no-native-library"))
        .hasSize(absent ? 1 : 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run jobs/eeg-cohort.yaml",
        "impute jobs/eeg-cohort.yaml",
        "simulate jobs/small-study.yaml --replicate 1"
      })
  void portableIsTheSameJobAndNativeAnother(String command) {
    List<Object> job =
        List.of(
            List.of(command.split(" ", -1)),
            Command.set("impute.m=2", "impute.iterations=2"),
            "--out",
            folder);
    Command.ok(job);
    assertThat(manifest(folder).has("libraries")).isFalse();
    assertThat(Command.ok(job, "--set", "numerics=portable").out()).contains("nothing to do");
    Command.run(job, "--set", "numerics=native").isRefused("another job");
    Command.run(job, "--set", "numerics=fast").isRefused("numerics", "portable, native");
    assertNamesItsLibraryOrWarns(
        Command.ok(job, "--set", "numerics=native", "--overwrite"), folder);
  }

  @Test
  void anAnalysisMayChooseAgain() {
    Path imputed = folder.resolve("imputed");
    Path out = folder.resolve("analysed");
    Command.ok("impute", "jobs/eeg-cohort.yaml", "--set", "impute.m=2", "--out", imputed);
    assertNamesItsLibraryOrWarns(
        Command.ok("analyze", imputed, "--set", "numerics=native", "--out", out), out);
    assertThat(manifest(out).at("/job/numerics").asText()).isEqualTo("native");
  }

  @Test
  void aPortableJobsIdentityDoesNotMentionIt() {
    assertThat(Json.text(Cohorts.job("y ~ x").identity())).doesNotContain("numerics");
  }
}
