package io.fregmice;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.testing.SharedSpark;
import io.fregmice.testing.Tables;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkFregmiceTest {
  @TempDir Path folder;

  /** The mount table, like a credential, is known only to the session. */
  @Test
  void pathsAreOpenedWithTheSessionsHadoopSettings() {
    Dataset<Row> read =
        SharedSpark.SESSION
            .read()
            .option("header", true)
            .csv(Tables.RESOURCES.resolve("forms/tidy.csv").toString());
    SparkSession session = SharedSpark.SESSION.newSession();
    Dataset<Row> cohort = session.createDataFrame(read.collectAsList(), read.schema());
    session.conf().set("fs.viewfs.mounttable.study.link./mounted", folder.toUri().toString());
    session.conf().set("fs.defaultFS", "viewfs://study/");
    Fregmice job = Fregmice.formula("fa ~ age").set("impute.m", "2");
    SparkFregmice.run(job, cohort, "viewfs://study/mounted/by-uri", false);
    SparkFregmice.run(job, cohort, "/mounted/by-path", false);
    assertThat(folder.resolve("by-path/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("by-uri/coefficients.csv"));
  }
}
