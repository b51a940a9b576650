package io.fregmice.system;

import static io.fregmice.system.Launched.absolute;
import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job read from, and written to, an object store on loopback. */
class S3IT {
  @TempDir Path folder;

  @Test
  void runsResumesAndAnalyses() throws IOException, InterruptedException {
    List<String> brief = Command.set("impute.m=3", "impute.iterations=3");
    Launched.fregmice(folder, "run", absolute("jobs/eeg-cohort.yaml"), "--out", "local", brief);
    Map<String, String> expected = Tables.csvFiles(folder.resolve("local"));
    SparkHome spark = SparkHome.of(folder, "2.13", "target/lib", "target/connectors/s3a");
    try (S3Server s3 = S3Server.start(folder)) {
      s3.send("PUT", "/study", "");
      for (String name : List.of("eeg-cohort.yaml", "eeg-simulated.csv")) {
        s3.send("PUT", "/study/" + name, Tables.text(absolute("jobs/" + name)));
      }
      List<Object> options = List.of("--master", "local[2]", s3.sparkOptions());
      List<Object> job =
          List.of("run", "s3a://study/eeg-cohort.yaml", "--out", "s3a://study/results", brief);
      spark.submit(options, job, "--set", "impute.m=2").ends(0);
      assertThat(spark.submit(options, job).ends(0)).contains("Found 2 finished streams");
      for (Map.Entry<String, String> file : expected.entrySet()) {
        assertThat(s3.send("GET", "/study/results/" + file.getKey(), "").equals(file.getValue()))
            .as(file.getKey())
            .isTrue();
      }
      spark.submit(options, "analyze", "s3a://study/results", "--out", folder.resolve("b")).ends(0);
    }
    assertThat(folder.resolve("b/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("local/coefficients.csv"));
  }
}
