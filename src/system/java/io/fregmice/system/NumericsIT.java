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
import java.nio.file.Files;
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
    assertThat(logged("native", FREGMICE, JOB, NATIVE))
        .doesNotContain("netlib", "numerics:", "BLAS");
    assertThat(libraries("native").get("driver").asText()).contains("libopenblas");
    for (String column : List.of("estimate", "std.error")) {
      assertThat(completeCases("native", column))
          .containsExactly(completeCases("portable", column), within(1e-8));
    }
    // The sandwich is large enough to go to the library, whose digits may well be our own.
    assertThat(loaded("native", "io.fregmice.math.linear.BreezeProducts")).isTrue();
  }

  /** Runs a command with a log of the classes that it loads, and returns all that it printed. */
  private static String logged(String out, Object... words) throws IOException {
    return Launched.start(
            folder, Map.of("FREGMICE_JAVA_OPTS", logging(out)), Command.words(words), "--out", out)
        .ends(0);
  }

  private static String logging(String out) {
    return "-Xlog:class+load:file=" + out + ".log";
  }

  private static boolean loaded(String out, String name) throws IOException {
    return Files.readString(folder.resolve(out + ".log")).contains(name);
  }

  @Test
  void theVectorModuleIsLoadedSilentlyAndChangesNoDigit() throws IOException {
    // Long enough to load the module.
    List<Object> job =
        List.of("run", absolute("jobs/eeg-cohort.yaml"), Command.set("impute.m=300"), "--quiet");
    assertThat(logged("vectors", FREGMICE, job)).isEmpty();
    assertThat(loaded("vectors", "jdk.incubator.vector.DoubleVector")).isTrue();
    // Without the launcher's options, Java does not let it be loaded.
    logged(
        "loops",
        Launched.JAVA,
        logging("loops"),
        "-cp",
        absolute("target/fregmice.jar") + ":" + absolute("target/lib") + "/*",
        "io.fregmice.cli.Main",
        job);
    assertThat(loaded("loops", "jdk.incubator.vector.DoubleVector")).isFalse();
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
