package io.fregmice.app.spark;

import io.fregmice.Results;
import io.fregmice.app.input.Gathering;
import io.fregmice.files.Location;
import io.fregmice.files.table.DelimitedRows;
import io.fregmice.files.table.ParquetRows;
import io.fregmice.files.table.Rows;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.pipeline.scheduler.Mergeable;
import io.fregmice.pipeline.scheduler.Partial;
import io.fregmice.pipeline.scheduler.Work;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** Spark, started when it is first needed, and stopped only by whoever started it. */
public final class SparkScheduler implements Workers {
  /** A long text file past this size is reshaped by Spark. */
  private static final long LARGE_BYTES = 64L << 20;

  /** Parquet holds about this many times as many rows as text of its size. */
  private static final long PARQUET_DENSITY = 8;

  private final Startup startup;
  private final long largeBytes;
  private final boolean borrowed;
  private @Nullable JavaSparkContext context;
  private @Nullable LongAccumulator unfused;

  private SparkScheduler(Startup startup, @Nullable JavaSparkContext context, long largeBytes) {
    this.startup = startup;
    this.context = context;
    this.largeBytes = largeBytes;
    borrowed = context != null;
  }

  /**
   * Returns a scheduler on this master; on spark-submit's, or on all local cores, if it is null.
   */
  public static SparkScheduler on(@Nullable String master) {
    return new SparkScheduler(Startup.on(master), null, LARGE_BYTES);
  }

  /** Returns a scheduler on a caller's session, which it never stops. */
  public static SparkScheduler borrowing(SparkSession session) {
    return borrowing(session, LARGE_BYTES);
  }

  /** The same, reshaping long files by Spark from another size up. */
  public static SparkScheduler borrowing(SparkSession session, long largeBytes) {
    return borrowing(contextOf(session), largeBytes);
  }

  static SparkScheduler borrowing(SparkContext context) {
    return borrowing(context, LARGE_BYTES);
  }

  private static SparkScheduler borrowing(SparkContext context, long largeBytes) {
    return new SparkScheduler(
        new Startup(context.master()), JavaSparkContext.fromSparkContext(context), largeBytes);
  }

  static SparkContext contextOf(SparkSession session) {
    try {
      return session.sparkContext();
    } catch (UnsupportedOperationException | NoSuchMethodError e) {
      // Spark 4's Connect session refuses the method, and Spark 3.5's lacks it.
      throw new InputException(Startup.NO_CONNECT).causedBy(e);
    }
  }

  /** Starts Spark now. */
  public void start() {
    context();
  }

  private synchronized JavaSparkContext context() {
    if (context == null) {
      context = startup.start();
    }
    return context;
  }

  @Override
  public <I extends Serializable, O extends Serializable> Results<O> run(
      Work<I, O> work, Supplier<Optional<I>> inputs) {
    return waves(work, inputs, false);
  }

  private <I extends Serializable, O extends Serializable> Waves<I, O> waves(
      Work<I, ?> work, Supplier<Optional<I>> inputs, boolean reducing) {
    return new Waves<>(context(), Capacity.of(context().sc()), work, inputs, reducing, unfused());
  }

  private synchronized LongAccumulator unfused() {
    if (unfused == null) {
      unfused = context().sc().longAccumulator();
    }
    return unfused;
  }

  /** Under a local master the driver is the executor, so it merges without a shuffle. */
  @Override
  public <I extends Serializable, O extends Serializable, S extends Mergeable<S>> S reduce(
      Work<I, Partial<O, S>> work, Supplier<Optional<I>> inputs, ObjIntConsumer<O> outputs) {
    return startup.isLocal()
        ? Workers.super.reduce(work, inputs, outputs)
        : reduceOnExecutors(work, inputs, outputs);
  }

  <I extends Serializable, O extends Serializable, S extends Mergeable<S>> S reduceOnExecutors(
      Work<I, Partial<O, S>> work, Supplier<Optional<I>> inputs, ObjIntConsumer<O> outputs) {
    try (Waves<I, O> waves = waves(work, inputs, true)) {
      int task = 0;
      for (Optional<O> output = waves.next(); output.isPresent(); output = waves.next()) {
        outputs.accept(output.get(), task++);
      }
      return Task.result(
          Jobs.await(Jobs.collect(context(), "pool", () -> Reduction.of(waves.leaves())), () -> {})
              .get(0));
    }
  }

  @Override
  public int slots() {
    return Capacity.of(context().sc()).slots();
  }

  @Override
  public void requireMemory(double sharedBytes, double bytesPerTask) {
    SparkConf conf = context().getConf();
    if (startup.isLocal()) {
      Limits.checkMemory(
          sharedBytes + slots() * bytesPerTask,
          Runtime.getRuntime().maxMemory(),
          "This job on " + Words.count(slots(), "core"));
    } else {
      Limits.checkMemory(
          sharedBytes + Capacity.tasksPerExecutor(conf) * bytesPerTask,
          conf.getSizeAsMb("spark.executor.memory", "1g") << 20,
          "Each executor of this job");
    }
  }

  @Override
  public synchronized Map<String, String> describe() {
    Map<String, String> description = new TreeMap<>();
    if (context != null) {
      description.put("spark", context.version());
      description.put("master", context.master());
    }
    if (unfused != null && unfused.sum() > 0) {
      description.put("executors", "some without fused multiply-add");
    }
    return description;
  }

  @Override
  public Optional<Gathering> gathering(Rows rows, Location file) {
    if (file.isLocal() && !startup.isLocal()) {
      // It may be on the driver's disk alone, as a file from --files is.
      return Optional.empty();
    }
    if (rows instanceof DelimitedRows text
        && file.length() >= largeBytes
        && text.isReadableByLine()
        && hasNoColon(file.qualified())) {
      return Optional.of(new LineRows(text, file, context()));
    }
    if (rows instanceof ParquetRows parquet
        && PARQUET_DENSITY * parquet.bytes() >= largeBytes
        && parquet.pieces().stream().allMatch(piece -> hasNoColon(piece.uri()))) {
      return Optional.of(new ParquetPieces(parquet, file, context()));
    }
    return Optional.empty();
  }

  /** Hadoop's globs and checksum files take a colon in a name for the end of a scheme. */
  private static boolean hasNoColon(String uri) {
    return !new Path(uri).toUri().getPath().contains(":");
  }

  @Override
  public synchronized void close() {
    if (context != null && !borrowed) {
      context.stop();
    }
  }
}
