package io.fregmice.system;

import static io.fregmice.system.Launched.absolute;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fregmice.testing.Biobank;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** spark-submit on a real standalone master with two workers gives local mode's bytes. */
class ClusterIT {
  private static final List<Object> COHORT =
      List.of("run", absolute("jobs/eeg-cohort.yaml").toUri());
  private static final List<Object> STUDY =
      List.of("simulate", absolute("jobs/small-study.yaml"), "--set", "replicates=12");
  private static final List<Launched> DAEMONS = new ArrayList<>();

  @TempDir static Path folder;

  private static SparkHome spark;
  private static String master;

  @BeforeAll
  static void startTheCluster() throws IOException {
    Launched.fregmice(folder, COHORT, "--out", "cohort", "--master", "local[1]");
    Launched.fregmice(folder, STUDY, "--out", "study", "--master", "local[1]");
    spark = SparkHome.of(folder, "2.13", "target/lib");
    int port = SparkHome.freePort();
    master = "spark://127.0.0.1:" + port;
    DAEMONS.add(
        spark.start(
            "org.apache.spark.deploy.master.Master",
            "--host",
            "127.0.0.1",
            "--port",
            port,
            "--webui-port",
            0));
    DAEMONS.get(0).await(() -> DAEMONS.get(0).output().contains("ALIVE"));
    for (int worker = 1; worker <= 2; worker++) {
      DAEMONS.add(
          spark.start(
              "org.apache.spark.deploy.worker.Worker",
              "--host",
              "127.0.0.1",
              "--webui-port",
              0,
              "--cores",
              2,
              "--memory",
              "3g",
              "--work-dir",
              folder.resolve("worker" + worker),
              master));
    }
    DAEMONS.stream()
        .skip(1)
        .forEach(worker -> worker.await(() -> worker.output().contains("Successfully registered")));
  }

  @AfterAll
  static void stopTheCluster() {
    DAEMONS.forEach(Launched::close);
  }

  private static List<Object> options(String mode, Object... more) {
    return Stream.concat(
            Stream.of(
                "--properties-file",
                absolute("conf/standalone.properties"),
                "--master",
                master,
                "--deploy-mode",
                mode,
                "--driver-memory",
                "1g",
                "--executor-memory",
                "1g",
                "--conf",
                "spark.executor.cores=1",
                "--conf",
                "spark.cores.max=2"),
            Stream.of(more))
        .toList();
  }

  private static void assertSameAs(String local, String name) {
    assertThat(Tables.csvFiles(folder.resolve(name)).equals(Tables.csvFiles(folder.resolve(local))))
        .as("%s has the CSV files of %s", name, local)
        .isTrue();
  }

  @Test
  void aSensitivityAnalysisGivesTheBytesOfALocalOne() throws IOException {
    List<Object> job =
        List.of(
            "run",
            absolute("jobs/eeg-sensitivity.yaml"),
            "--set",
            "impute.m=3",
            "--set",
            "impute.iterations=3",
            "--set",
            "sensitivity.alpha-in-patients.delta.points=2");
    Launched.fregmice(folder, job, "--out", "shifted", "--master", "local[1]");
    spark.submit(options("client"), job, "--out", folder.resolve("shifted-client")).ends(0);
    assertThat(folder.resolve("shifted/sensitivity.csv")).exists();
    assertSameAs("shifted", "shifted-client");
  }

  @Test
  void twoLocalCoresGiveTheBytesOfOne() throws IOException {
    assertThat(Launched.fregmice(folder, COHORT, "--out", "two", "--master", "local[2]"))
        .doesNotContain("INFO")
        .doesNotContain("WARN");
    assertSameAs("cohort", "two");
  }

  @ParameterizedTest
  @ValueSource(strings = {"client", "cluster"})
  void aCohortJobShippedWithItsData(String mode) throws IOException {
    Path shipped = Files.createDirectory(folder.resolve("shipped by " + mode));
    Path job = Files.copy(absolute("jobs/eeg-cohort.yaml"), shipped.resolve("my job.yaml"));
    Path data =
        Files.copy(absolute("jobs/eeg-simulated.csv"), shipped.resolve("eeg-simulated.csv"));
    Tables.write(spark.home().resolve("my job.yaml"), "not: the job that was shipped");
    spark
        .submit(
            options(mode, "--files", job + "," + data),
            "run",
            "my job.yaml",
            "--out",
            folder.resolve("cohort-" + mode))
        .ends(0);
    assertSameAs("cohort", "cohort-" + mode);
    assertThat(Tables.text(folder.resolve("cohort-" + mode + "/manifest.json"))).contains(master);
  }

  @ParameterizedTest
  @ValueSource(strings = {"client", "cluster"})
  void aStudyUnderSpeculationAndKryo(String mode) throws IOException {
    spark
        .submit(
            options(
                mode,
                "--conf",
                "spark.speculation=true",
                "--conf",
                "spark.speculation.quantile=0",
                "--conf",
                "spark.speculation.multiplier=0",
                "--conf",
                "spark.speculation.minTaskRuntime=0",
                "--conf",
                "spark.serializer=org.apache.spark.serializer.KryoSerializer"),
            STUDY,
            "--out",
            folder.resolve("study-" + mode))
        .ends(0);
    assertSameAs("study", "study-" + mode);
  }

  /** Returns what follows the jar in the guide's example, which runs the cohort job. */
  private static List<String> guidesArguments() {
    String start = "spark-submit --properties-file conf/standalone.properties target/fregmice.jar ";
    return Tables.text(absolute("docs/guides/clusters.md"))
        .lines()
        .filter(line -> line.startsWith(start))
        .flatMap(line -> Stream.of(line.substring(start.length()).split(" ", -1)))
        .map(word -> word.startsWith("jobs/") ? absolute(word).toString() : word)
        .map(word -> word.startsWith("out/") ? folder.resolve(word).toString() : word)
        .toList();
  }

  @Test
  void anExecutorKilledInTheMiddleOfTheGuidesExample() throws IOException {
    try (Launched run = spark.submit(options("client"), guidesArguments())) {
      run.await(() -> run.output().contains("2 of 20 streams"));
      DAEMONS.stream()
          .skip(1)
          .flatMap(worker -> worker.process().children())
          .findFirst()
          .orElseThrow()
          .destroyForcibly();
      assertThat(run.ends(0))
          .contains("ExecutorLostFailure", "fregmice: impute stream", "fregmice: pool");
    }
    assertSameAs("cohort", "out/cluster");
  }

  @Test
  void shardsKeepMoreCoresBusyThanThereAreImputationsAndSurviveAKill() throws IOException {
    Path data = Tables.write(folder.resolve("biobank.csv"), Biobank.of(6000, 60, 1).text());
    List<Object> job =
        List.of(
            "run",
            "--data",
            data,
            "--formula",
            Biobank.FORMULA,
            Command.set("impute={m: 1, iterations: 40, shards: 12}"),
            "--out");
    Launched.fregmice(folder, job, "sharded");
    Path log = Files.createDirectory(folder.resolve("event-log"));
    List<Object> logged =
        options(
            "client",
            "--conf",
            "spark.eventLog.enabled=true",
            "--conf",
            "spark.eventLog.dir=" + log.toUri(),
            "--conf",
            "spark.eventLog.compress=false",
            "--conf",
            "spark.eventLog.rolling.enabled=false");
    try (Launched run = spark.submit(logged, job, folder.resolve("sharded-killed"))) {
      run.await(() -> run.output().contains("4 of 12 tasks"));
      DAEMONS.stream()
          .skip(1)
          .flatMap(worker -> worker.process().children())
          .findFirst()
          .orElseThrow()
          .destroyForcibly();
      assertThat(run.ends(0)).containsPattern("Lost executor|ExecutorLostFailure");
    }
    assertSameAs("sharded", "sharded-killed");
    assertThat(mostAtOnce(log.toFile().listFiles()[0].toPath(), "fregmice: impute")).isEqualTo(2);
  }

  /** Returns the most tasks of some stages that Spark's event log shows running together. */
  private static int mostAtOnce(Path log, String stageName) throws IOException {
    Set<Integer> stages = new HashSet<>();
    Map<Long, Integer> changes = new TreeMap<>();
    for (String line : Files.readAllLines(log)) {
      JsonNode event = new ObjectMapper().readTree(line);
      if (event.at("/Stage Info/Stage Name").asText().startsWith(stageName)) {
        stages.add(event.at("/Stage Info/Stage ID").asInt());
      } else if (event.at("/Task End Reason/Reason").asText().equals("Success")
          && stages.contains(event.path("Stage ID").asInt())) {
        changes.merge(event.at("/Task Info/Launch Time").asLong(), 1, Integer::sum);
        changes.merge(
            event.at("/Task Info/Launch Time").asLong()
                + event.at("/Task Metrics/Executor Run Time").asLong(),
            -1,
            Integer::sum);
      }
    }
    int running = 0;
    int most = 0;
    for (int change : changes.values()) {
      running += change;
      most = Math.max(most, running);
    }
    return most;
  }

  @Test
  void analyzeSendsImputationsThatAreLargerThanAMessage() throws IOException {
    // 1,600 missing curves of 100 points take 1.3 MB.
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("x");
    IntStream.range(0, 100).forEach(t -> table.append(",y_").append(t));
    for (int row = 0; row < 2000; row++) {
      table.append('\n').append(random.nextInt(100));
      for (int t = 0; t < 100; t++) {
        table.append(',').append(row % 5 == 0 ? random.nextInt(100) : "");
      }
    }
    Path data = Tables.write(folder.resolve("large.csv"), table.toString());
    Launched.fregmice(
        folder,
        "run",
        "--data",
        data,
        "--formula",
        "y ~ x",
        "--out",
        "large",
        "--set",
        "impute.m=3");
    spark
        .submit(
            options(
                "client",
                "--conf",
                "spark.rpc.message.maxSize=1",
                "--conf",
                "spark.serializer=org.apache.spark.serializer.KryoSerializer"),
            "analyze",
            folder.resolve("large"),
            "--out",
            folder.resolve("large-again"))
        .ends(0);
    assertThat(folder.resolve("large-again/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("large/coefficients.csv"));
  }

  @Test
  void theSameJarOnSparkThreeFive() throws IOException {
    SparkHome old = SparkHome.of(folder, "2.12", "target/spark-3.5");
    old.submit(
            List.of("--master", "local-cluster[2,1,1024]"), COHORT, "--out", folder.resolve("old"))
        .ends(0);
    assertSameAs("cohort", "old");
    assertThat(Tables.text(folder.resolve("old/manifest.json"))).contains("\"3.5.10\"");

    // Parquet, read by that Spark's older library, and stored imputations.
    List<String> local = List.of("--properties-file", absolute("conf/local.properties").toString());
    old.submit(local, "analyze", folder.resolve("cohort"), "--out", folder.resolve("analysed"))
        .ends(0);
    assertThat(folder.resolve("analysed/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("cohort/coefficients.csv"));
    assertThat(
            old.submit(
                    local,
                    "inspect",
                    "--data",
                    folder.resolve("cohort/imputations/imp-00000.parquet"))
                .ends(0))
        .contains("335 subjects", "112 points");
  }
}
