package io.fregmice.cli;

import io.fregmice.files.Fingerprint;
import io.fregmice.files.folder.Json;
import io.fregmice.math.linear.MultiplyAdd;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Starts the slow libraries on a core that would be idle while the job is parsed and read. */
final class WarmUp {
  /** Each is entered from outside only, so two threads cannot deadlock in initialising it. */
  private static final List<String> PARQUET =
      List.of(
          "org.apache.parquet.hadoop.metadata.ParquetMetadata",
          "org.apache.parquet.column.values.bitpacking.Packer");

  private WarmUp() {}

  static void start() {
    if (Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new Thread(WarmUp::run, "fregmice-warm-up");
      thread.setDaemon(true);
      // A library that is broken fails again where it is needed, and is reported there.
      thread.setUncaughtExceptionHandler((unused, failure) -> {});
      thread.start();
    }
  }

  /** In the order in which a command needs them. */
  @SuppressWarnings({"ReturnValueIgnored", "CheckReturnValue"})
  private static void run() {
    MultiplyAdd.isFused();
    // The search for an absent file opens every jar.
    WarmUp.class.getResource("/core-site.xml");
    Json.text(new Fingerprint("", 0, Fingerprint.of(Stream.of(""))));
    UUID.randomUUID();
    for (String name : PARQUET) {
      try {
        Class.forName(name);
      } catch (ClassNotFoundException e) {
        return;
      }
    }
  }
}
