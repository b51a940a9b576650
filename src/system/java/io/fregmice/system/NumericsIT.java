package io.fregmice.system;

import static io.fregmice.system.Launched.FREGMICE;
import static io.fregmice.system.Launched.absolute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** numerics: native on OpenBLAS, which .ci/run installs, and without it. */
class NumericsIT {
  private static final List<Object> JOB =
      List.of(
          "run",
          absolute("jobs/eeg-cohort.yaml"),
          Command.set("impute.m=4", "impute.iterations=3"));
  private static final List<String> NATIVE = Command.set("numerics=native");

  @TempDir static Path folder;

  @BeforeAll
  static void runPortably() throws IOException {
    Launched.fregmice(folder, JOB, "--out", "portable");
  }

  private static JsonNode libraries(String out) throws IOException {
    return new ObjectMapper()
        .readTree(folder.resolve(out + "/manifest.json").toFile())
        .get("libraries");
  }

  private static double[] completeCases(String out, String column) {
    return Tables.where(folder.resolve(out + "/coefficients.csv"), "method", "cca").stream()
        .mapToDouble(row -> Tables.number(row, column))
        .toArray();
  }

  @Test
  void openBlasIsLoadedQuietlyAndAgrees() throws IOException {
    assertThat(Launched.fregmice(folder, JOB, NATIVE, "--out", "native"))
        .doesNotContain("netlib", "numerics:", "BLAS");
    assertThat(libraries("native").get("driver").asText()).contains("libopenblas");
    for (String column : List.of("estimate", "std.error")) {
      assertThat(completeCases("native", column))
          .containsExactly(completeCases("portable", column), within(1e-8));
    }
    // The sandwich is large enough to go to the library, which rounds otherwise.
    assertThat(completeCases("native", "std.error"))
        .isNotEqualTo(completeCases("portable", "std.error"));
  }

  /** Runs a job that is long enough to load the vector module, and returns all that it printed. */
  private static String runLong(String out, String options) throws IOException {
    return Launched.start(
            folder,
            Map.of("FREGMICE_JAVA_OPTS", options + " -Xlog:class+load:file=" + out + ".log"),
            FREGMICE,
            "run",
            absolute("jobs/eeg-cohort.yaml"),
            Command.set("impute.m=100"),
            "--quiet",
            "--out",
            out)
        .ends(0);
  }

  @Test
  void theVectorModuleIsLoadedSilentlyAndChangesNoDigit() throws IOException {
    assertThat(runLong("vectors", "")).isEmpty();
    assertThat(folder.resolve("vectors.log")).content().contains("jdk.incubator.vector.Double");
    runLong("loops", "--limit-modules=java.se,jdk.management,jdk.unsupported");
    assertThat(folder.resolve("loops.log")).content().doesNotContain("jdk.incubator.vector");
    assertThat(folder.resolve("vectors/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("loops/coefficients.csv"));
  }

  @Test
  void aProcessorWithoutFusedMultiplyAddIsNamedAndAgrees() throws IOException {
    Launched.start(
            folder, Map.of("FREGMICE_JAVA_OPTS", "-XX:-UseFMA"), FREGMICE, JOB, "--out", "unfused")
        .ends(0);
    assertThat(folder.resolve("unfused/manifest.json"))
        .content()
        .contains("kernels, without fused multiply-add");
    assertThat(completeCases("unfused", "estimate"))
        .containsExactly(completeCases("portable", "estimate"), within(1e-8));
    SparkHome.of(folder.resolve("unfused"), "2.13", "target/lib")
        .submit(
            List.of(
                "--master",
                "local-cluster[1,1,1024]",
                "--conf",
                "spark.executor.extraJavaOptions=-XX:-UseFMA"),
            JOB,
            "--out",
            folder.resolve("mixed"))
        .ends(0);
    assertThat(folder.resolve("mixed/manifest.json"))
        .content()
        .contains("some without fused multiply-add");
  }

  @Test
  void anExecutorNamesItsLibrary() throws IOException {
    SparkHome spark = SparkHome.of(folder, "2.13", "target/lib");
    assertThat(
            spark
                .submit(
                    List.of("--master", "local-cluster[1,1,1024]"),
                    JOB,
                    NATIVE,
                    "--out",
                    folder.resolve("cluster"))
                .ends(0))
        .doesNotContain("found no BLAS");
    assertThat(libraries("cluster"))
        .hasSize(2)
        .allSatisfy(files -> assertThat(files.asText()).contains("libopenblas"));
  }

  @Test
  void aLibraryLeftFreeToStartThreadsIsWarnedOf() throws IOException {
    assertThat(
            Launched.start(
                    folder,
                    Map.of("OPENBLAS_NUM_THREADS", "2"),
                    FREGMICE,
                    JOB,
                    NATIVE,
                    "--out",
                    "free")
                .ends(0))
        .contains("OPENBLAS_NUM_THREADS=1");
  }

  @Test
  void withoutALibraryItWarnsAndIsPortable() throws IOException {
    Map<String, String> none =
        Map.of("FREGMICE_JAVA_OPTS", "-Ddev.ludovic.netlib.blas.nativeLib=libabsent.so");
    assertThat(
            Launched.start(folder, none, FREGMICE, JOB, NATIVE, "--out", "none", "--strict")
                .ends(3))
        .contains("Warning: numerics: native found no BLAS")
        .doesNotContain("InstanceBuilder");
    assertThat(folder.resolve("none/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("portable/coefficients.csv"));
  }

  @Test
  void aLargePortableJobIsToldAndLoadsNoBreeze() throws IOException {
    try (Launched run =
        Launched.start(
            folder,
            Map.of("FREGMICE_JAVA_OPTS", "-Xlog:class+load:file=classes.txt"),
            FREGMICE,
            "simulate",
            absolute("jobs/small-study.yaml"),
            Command.set("replicates=1000000", "variables.y.grid.points=500"),
            "--out",
            "large")) {
      run.await(() -> run.output().contains("0 of 4,000,000"));
      assertThat(run.output()).contains("Note: This job is large", "openblas");
    }
    assertThat(
            Tables.text(folder.resolve("classes.txt"))
                .lines()
                .filter(line -> line.matches(".* (breeze|dev\\.ludovic)\\..*")))
        .isEmpty();
  }
}
