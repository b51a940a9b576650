package io.fregmice.system;

import static io.fregmice.system.Launched.absolute;
import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.testing.Biobank;
import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** spark-submit on a real YARN, on loopback, gives local mode's bytes. */
class YarnIT {
  private static final Map<String, String> YARN =
      Map.of(
          "yarn.resourcemanager.hostname", "localhost",
          "yarn.nodemanager.hostname", "localhost",
          "yarn.scheduler.capacity.root.queues", "default",
          "yarn.scheduler.capacity.root.default.capacity", "100",
          "yarn.scheduler.capacity.maximum-am-resource-percent", "1",
          "yarn.scheduler.minimum-allocation-mb", "256",
          "yarn.minicluster.yarn.nodemanager.resource.memory-mb", "8192",
          "yarn.nodemanager.disk-health-checker.enable", "false",
          "yarn.nodemanager.pmem-check-enabled", "false",
          "yarn.nodemanager.vmem-check-enabled", "false");
  private static final List<Object> COHORT = List.of("run", absolute("jobs/eeg-cohort.yaml"));

  @TempDir static Path folder;
  private static MiniYARNCluster yarn;
  private static SparkHome spark;

  @BeforeAll
  static void startYarn() throws IOException {
    YarnConfiguration settings = new YarnConfiguration();
    YARN.forEach(settings::set);
    yarn = new MiniYARNCluster("yarn", 1, 1, 1);
    yarn.init(settings);
    yarn.start();
    spark = SparkHome.of(folder, "2.13", "target/lib", "target/connectors/yarn");
    try (OutputStream site = Files.newOutputStream(spark.settings().resolve("yarn-site.xml"))) {
      yarn.getConfig().writeXml(site);
    }
  }

  @AfterAll
  static void stopYarn() {
    yarn.stop();
  }

  private static List<Object> options(String mode, String... more) {
    List<String> settings =
        List.of(
            "spark.yarn.jars=local:" + String.join(",local:", spark.jars()),
            "spark.yarn.stagingDir=" + folder.resolve("staging").toUri(),
            "spark.yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
            "spark.executorEnv.SPARK_LOCAL_IP=127.0.0.1",
            "spark.yarn.appMasterEnv.JAVA_HOME=" + System.getProperty("java.home"),
            "spark.executorEnv.JAVA_HOME=" + System.getProperty("java.home"),
            // A busy machine may take this long to start a process.
            "spark.yarn.am.waitTime=400s",
            "spark.yarn.am.extraJavaOptions=" + SparkHome.BRIEF,
            "spark.driver.extraJavaOptions=" + SparkHome.BRIEF,
            "spark.executor.extraJavaOptions=" + SparkHome.BRIEF,
            "spark.driver.memory=1g",
            "spark.executor.memory=1g",
            "spark.executor.cores=1");
    return List.of(
        "--properties-file",
        absolute("conf/yarn.properties"),
        "--deploy-mode",
        mode,
        Stream.concat(settings.stream(), Stream.of(more))
            .flatMap(setting -> Stream.of("--conf", setting))
            .toList());
  }

  private static void assertSameAs(String local, String name) {
    assertThat(Tables.csvFiles(folder.resolve(name)).equals(Tables.csvFiles(folder.resolve(local))))
        .as("%s has the CSV files of %s", name, local)
        .isTrue();
  }

  @Test
  void inClientModeExecutorsComeLateAndOneIsKilled() throws IOException {
    Launched.fregmice(folder, COHORT, "--out", "cohort", "--master", "local[1]");
    List<Object> elastic =
        options(
            "client",
            "spark.executor.instances=0",
            "spark.dynamicAllocation.enabled=true",
            "spark.dynamicAllocation.maxExecutors=2");
    try (Launched run = spark.submit(elastic, COHORT, "--out", folder.resolve("client"))) {
      run.await(() -> run.output().contains("2 of 20 streams"));
      // The node manager runs in this process, so its containers descend from it.
      ProcessHandle.current()
          .descendants()
          .filter(child -> child.info().command().orElse("").endsWith("/java"))
          .filter(child -> Launched.commandLine(child).contains("ExecutorBackend"))
          .findFirst()
          .orElseThrow()
          .destroyForcibly();
      assertThat(run.ends(0))
          .contains("fregmice: impute stream 1", "fregmice: pool")
          .containsPattern("Lost executor|Executor lost|Disabling executor");
    }
    assertSameAs("cohort", "client");
  }

  @Test
  void inClusterModeShippedParquetIsReadAndARerunSucceeds() throws IOException {
    Path data = Files.createDirectory(folder.resolve("my data")).resolve("my cohort.parquet");
    Launched.fregmice(folder, "generate", absolute("jobs/eeg-design.yaml"), "--to", data);
    List<Object> job =
        List.of("--formula", "fa ~ age + wasiv", Command.set("impute.m=9", "impute.iterations=2"));
    Launched.fregmice(folder, "run", "--data", data, job, "--out", "two", "--master", "local[2]");

    List<Object> shipped = List.of("run", "--data", data.getFileName(), job, "--out");
    Path out = folder.resolve("cluster");
    spark
        .submit(
            List.of(
                options(
                    "cluster",
                    "spark.executor.instances=2",
                    "spark.scheduler.minRegisteredResourcesRatio=0"),
                "--files",
                data),
            shipped,
            out)
        .ends(0);
    assertSameAs("two", "cluster");
    String manifest = Tables.text(out.resolve("manifest.json"));
    assertThat(manifest).contains("\"yarn\"");

    spark.submit(List.of(idle(), "--files", data), shipped, out).ends(0);
    assertThat(out.resolve("manifest.json")).hasContent(manifest);
  }

  @Test
  void shardsGiveTheBytesOfOneMachine() throws IOException {
    Path data = Tables.write(folder.resolve("biobank.csv"), Biobank.of(1200, 20, 1).text());
    List<Object> job =
        List.of(
            "run",
            "--data",
            data,
            "--formula",
            Biobank.FORMULA,
            Command.set("impute={m: 2, iterations: 3, shards: 3}"),
            "--out");
    Launched.fregmice(folder, job, "sharded");
    spark
        .submit(
            options("client", "spark.executor.instances=2"), job, folder.resolve("sharded-yarn"))
        .ends(0);
    assertSameAs("sharded", "sharded-yarn");
  }

  @Test
  void inClusterModeARefusalReachesTheSubmitter() throws IOException {
    assertThat(spark.submit(idle(), COHORT, "--out", "results").ends(1))
        .contains("ended with status 2", "--out results lies in the driver's container");
  }

  /** Returns options for a command that runs no tasks, and so need not wait for executors. */
  private static List<Object> idle() {
    return options("cluster", "spark.executor.instances=0", "spark.dynamicAllocation.enabled=true");
  }
}
