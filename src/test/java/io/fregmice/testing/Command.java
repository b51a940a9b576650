package io.fregmice.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.app.spark.SparkScheduler;
import io.fregmice.app.spark.Workers;
import io.fregmice.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A command that has run in this process, on the shared session. Any long file is reshaped by
 * Spark.
 */
public record Command(int status, String out, String err) {
  public static Command run(Object... arguments) {
    return runOn(master -> SparkScheduler.borrowing(SharedSpark.SESSION, 0), false, arguments);
  }

  /** Runs one on plain threads, as a laptop does. */
  public static Command onThreads(Object... arguments) {
    return runOn(Workers::on, false, arguments);
  }

  public static Command runOn(
      Function<String, Workers> schedulers, boolean live, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = words(arguments).toArray(String[]::new);
    int status =
        Main.execute(
            words, new PrintWriter(out, true), new PrintWriter(err, true), live, schedulers);
    return new Command(status, out.toString(), err.toString());
  }

  /** Returns the arguments as text. A list among them stands for its items. */
  public static List<String> words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(
            argument ->
                argument instanceof List<?> list
                    ? words(list.toArray()).stream()
                    : Stream.of(argument.toString()))
        .toList();
  }

  /** Runs a command that must succeed. */
  public static Command ok(Object... arguments) {
    Command command = run(arguments);
    assertThat(command.status).as(command.err).isZero();
    return command;
  }

  /** Returns --set options. */
  public static List<String> set(String... assignments) {
    return Arrays.stream(assignments)
        .flatMap(assignment -> Stream.of("--set", assignment))
        .toList();
  }

  /** Checks for status 2 and one message, with these words in it and no stack trace. */
  public void isRefused(String... words) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err).doesNotContain("\tat ").doesNotContain("Exception");
    assertThat(err.lines().filter(line -> line.startsWith("Error: ")))
        .singleElement()
        .asString()
        .contains(words);
  }
}
