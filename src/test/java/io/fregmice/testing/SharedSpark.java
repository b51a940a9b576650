package io.fregmice.testing;

import org.apache.spark.sql.SparkSession;

/** The one Spark session of the tests, on loopback. */
public final class SharedSpark {
  public static final SparkSession SESSION =
      SparkSession.builder()
          .master("local[2]")
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .config("spark.ui.enabled", "false")
          .config("spark.sql.shuffle.partitions", "3")
          .config("spark.default.parallelism", "3")
          .config("spark.sql.warehouse.dir", "target/warehouse")
          .getOrCreate();

  private SharedSpark() {}
}
