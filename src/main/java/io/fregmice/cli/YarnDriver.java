package io.fregmice.cli;

import static java.util.stream.Collectors.joining;

import io.fregmice.data.InputException;
import io.fregmice.io.Location;
import io.fregmice.spark.SparkScheduler;
import io.fregmice.spark.Submission;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.function.ToIntFunction;
import org.apache.commons.io.output.TeeWriter;

/** Runs a command as YARN's application master, which has its own idea of success. */
final class YarnDriver {
  /** YARN reports no exit status, but hands an exception's text back to spark-submit. */
  private static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure(String message) {
      super(message, null, false, false);
    }
  }

  private YarnDriver() {}

  /**
   * Starts Spark first, whether the command needs it or not: YARN fails an application that starts
   * it late or never.
   *
   * @param command takes standard error, and returns the exit status
   */
  static void run(Writer err, ToIntFunction<Writer> command) {
    StringWriter said = new StringWriter();
    int status;
    try (SparkScheduler spark = SparkScheduler.on(null)) {
      spark.start();
      status = command.applyAsInt(new TeeWriter(err, said));
    }
    if (status != 0) {
      String prefix = status == Main.WARNED ? "Warning: " : "Error: ";
      throw new Failure(
          said.toString()
              .lines()
              .filter(line -> line.startsWith(prefix))
              .collect(joining("\n", "fregmice ended with status " + status + ".\n", "")));
    }
  }

  /** Returns the place that an option names for results, unless YARN is about to delete it. */
  static Location lasting(String option, String path) {
    Location place = Location.of(path);
    if (Submission.current().isInYarn()
        && place.isLocal()
        && place.file().toPath().startsWith(Path.of("").toAbsolutePath())) {
      throw new InputException(
          option
              + " "
              + place
              + " lies in the driver's container, which YARN deletes at the end. Give a URI such as"
              + " hdfs:///study/results, or a full path on a shared disk.");
    }
    return place;
  }
}
