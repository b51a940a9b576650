package io.fregmice.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job read from, and written to, a real HDFS on loopback. */
class HdfsIT {
  @TempDir Path folder;

  private static org.apache.hadoop.fs.Path path(Object text) {
    return new org.apache.hadoop.fs.Path(text.toString());
  }

  @Test
  void runsRerunsAndExports() throws IOException {
    List<String> brief = Command.set("impute.m=4", "impute.iterations=3");
    Launched.fregmice(
        folder, "run", Launched.absolute("jobs/eeg-cohort.yaml"), "--out", "local", brief);
    List<String> sharded = Command.set("impute.shards=2");
    Launched.fregmice(
        folder,
        "run",
        Launched.absolute("jobs/eeg-cohort.yaml"),
        "--out",
        "sharded",
        brief,
        sharded);
    Launched.fregmice(folder, "export", "local", "--to", "local/completed.csv");
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(new Configuration(), folder.resolve("dfs").toFile())
            .numDataNodes(1)
            .build()) {
      FileSystem hdfs = cluster.getFileSystem();
      hdfs.copyFromLocalFile(path(Launched.absolute("jobs")), path("/jobs"));
      String root = hdfs.getUri().toString();
      List<Object> job = List.of("run", root + "/jobs/eeg-cohort.yaml", "--out", root + "/results");
      Launched.fregmice(folder, job, brief, "--set", "impute.m=2");
      // As a killed run would leave it.
      hdfs.createNewFile(path("/results/.fregmice/lease-dead-3"));
      assertThat(Launched.fregmice(folder, job, brief)).contains("Found 2 finished streams");
      assertThat(Launched.fregmice(folder, job, brief)).contains("nothing to do");
      Launched.fregmice(
          folder, "export", root + "/results", "--to", root + "/results/completed.csv");
      Launched.fregmice(
          folder,
          "run",
          root + "/jobs/eeg-cohort.yaml",
          "--out",
          root + "/sharded",
          brief,
          sharded,
          "--master",
          "local[2]");
      hdfs.copyToLocalFile(false, path("/sharded"), path(folder.resolve("copied-sharded")), true);
      hdfs.copyToLocalFile(false, path("/results"), path(folder.resolve("copied")), true);
    }
    assertThat(
            Tables.csvFiles(folder.resolve("copied"))
                .equals(Tables.csvFiles(folder.resolve("local"))))
        .isTrue();
    assertThat(folder.resolve("copied-sharded/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("sharded/coefficients.csv"));
  }
}
