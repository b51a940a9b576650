package io.fregmice.spark;

import io.fregmice.Results;
import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.data.Words;
import io.fregmice.io.Location;
import io.fregmice.pipeline.Scheduler;
import io.fregmice.pipeline.Work;
import io.fregmice.read.Gathering;
import io.fregmice.read.Sources;
import io.fregmice.table.DelimitedRows;
import io.fregmice.table.ParquetRows;
import io.fregmice.table.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Spark, started when it is first needed, and stopped only by whoever started it. */
public final class SparkScheduler implements Scheduler, Sources.Distributed, AutoCloseable {
  /** A long text file past this size is reshaped by Spark. */
  private static final long LARGE_BYTES = 64L << 20;

  /** Parquet holds about this many times as many rows as text of its size. */
  private static final long PARQUET_DENSITY = 8;

  private final @Nullable String master;
  private final long largeBytes;
  private final boolean borrowed;
  private @Nullable JavaSparkContext context;

  private SparkScheduler(
      @Nullable String master, @Nullable JavaSparkContext context, long largeBytes) {
    this.master = master;
    this.context = context;
    this.largeBytes = largeBytes;
    borrowed = context != null;
  }

  /**
   * Returns a scheduler on this master; on spark-submit's, or on all local cores, if it is null.
   */
  public static SparkScheduler on(@Nullable String master) {
    return new SparkScheduler(master, null, LARGE_BYTES);
  }

  /** Returns a scheduler on a caller's session, which it never stops. */
  public static SparkScheduler borrowing(SparkSession session) {
    return borrowing(session, LARGE_BYTES);
  }

  /** The same, reshaping long files by Spark from another size up. */
  public static SparkScheduler borrowing(SparkSession session, long largeBytes) {
    return new SparkScheduler(
        null, JavaSparkContext.fromSparkContext(session.sparkContext()), largeBytes);
  }

  private synchronized JavaSparkContext context() {
    if (context == null) {
      SparkConf conf = settings();
      try {
        context = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(conf));
      } catch (Exception e) {
        if (e instanceof SparkException
            && String.valueOf(e.getMessage())
                .matches("(?s).*(Master URL|MASTER_URL|Asked to run locally).*")) {
          throw new InputException(
              "--master "
                  + Words.quote(conf.get("spark.master"))
                  + " cannot be used here. Give local[N] or spark://HOST:PORT; for YARN and"
                  + " Kubernetes, use spark-submit.",
              e);
        }
        throw new IllegalStateException("Spark could not start", e);
      }
    }
    return context;
  }

  /** What the user or spark-submit has set is never changed. */
  private SparkConf settings() {
    SparkConf conf = new SparkConf();
    if (master != null) {
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]")
        .setIfMissing("spark.app.name", "fregmice")
        .setIfMissing("spark.driver.maxResultSize", "0");
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    if (conf.get("spark.master").matches("local(\\[.*)?")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.ui.enabled", Boolean.toString(isSubmitted()));
    } else if (!isSubmitted()) {
      conf.setIfMissing(
          "spark.jars", String.join(",", JavaSparkContext.jarOfClass(SparkScheduler.class)));
    }
    return conf;
  }

  /** Whether spark-submit started this process. */
  public static boolean isSubmitted() {
    return System.getProperty("SPARK_SUBMIT") != null
        || System.getProperty("spark.submit.deployMode") != null;
  }

  /** Returns a file that spark-submit shipped with --files, by its name. */
  public static Optional<Location> shipped(String name) {
    return Stream.of("spark.files", "spark.yarn.dist.files")
        .flatMap(key -> Arrays.stream(System.getProperty(key, "").split(",", -1)))
        .filter(uri -> uri.endsWith("/" + name))
        .findFirst()
        .map(uri -> Location.local(name).exists() ? Location.local(name) : Location.of(uri));
  }

  @Override
  public <I extends Serializable, O extends Serializable> Results<O> run(
      Work<I, O> work, Supplier<Optional<I>> inputs) {
    return new Waves<>(context(), work, inputs, this::slots);
  }

  /** Under dynamic allocation, executors are only asked for if tasks are waiting for them. */
  @Override
  public int slots() {
    SparkConf conf = context().getConf();
    boolean elastic =
        !context().isLocal() && conf.getBoolean("spark.dynamicAllocation.enabled", false);
    return Math.max(context().defaultParallelism(), elastic ? 64 : 1);
  }

  @Override
  public void requireMemory(double sharedBytes, double bytesPerTask) {
    SparkConf conf = context().getConf();
    if (context().isLocal()) {
      Limits.checkMemory(
          sharedBytes + context().defaultParallelism() * bytesPerTask,
          Runtime.getRuntime().maxMemory(),
          "This job on " + Words.count(context().defaultParallelism(), "core"));
    } else {
      Limits.checkMemory(
          sharedBytes + conf.getInt("spark.executor.cores", 1) * bytesPerTask,
          conf.getSizeAsMb("spark.executor.memory", "1g") << 20,
          "Each executor of this job");
    }
  }

  @Override
  public synchronized Map<String, String> describe() {
    return context == null
        ? Map.of()
        : Map.of("spark", context.version(), "master", context.master());
  }

  @Override
  public Optional<Gathering> gathering(Rows rows, Location file) {
    boolean reachable =
        !file.isLocal()
            || new SparkConf()
                .get("spark.master", master == null ? "local" : master)
                .matches("local(\\[.*)?");
    if (reachable
        && rows instanceof DelimitedRows text
        && file.length() >= largeBytes
        && text.isReadableByLine()) {
      return Optional.of(new LineRows(text, file, context()));
    }
    if (reachable
        && rows instanceof ParquetRows parquet
        && PARQUET_DENSITY * parquet.bytes() >= largeBytes) {
      return Optional.of(new ParquetPieces(parquet, context()));
    }
    return Optional.empty();
  }

  @Override
  public synchronized void close() {
    if (context != null && !borrowed) {
      context.stop();
    }
  }
}
