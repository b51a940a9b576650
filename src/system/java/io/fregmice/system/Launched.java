package io.fregmice.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.fregmice.testing.Command;
import io.fregmice.testing.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * A process that a test started, with its output in a file. Closing it kills it and its children.
 */
record Launched(Process process, Path log) implements AutoCloseable {
  static final String FREGMICE = Path.of("bin/fregmice").toAbsolutePath().toString();
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private static final Duration PATIENCE = Duration.ofMinutes(8);

  /** Starts a command in a folder. A list among the words stands for its items. */
  static Launched start(Path folder, Map<String, String> environment, Object... words)
      throws IOException {
    Path log = Files.createTempFile(folder, "process", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(Command.words(words))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    // No test may find the developer's own cloud account.
    builder.environment().keySet().removeIf(name -> name.startsWith("AWS_"));
    builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
    builder.environment().put("AWS_CONFIG_FILE", folder.resolve("no-aws").toString());
    builder.environment().put("AWS_SHARED_CREDENTIALS_FILE", folder.resolve("no-aws").toString());
    builder.environment().putAll(environment);
    return new Launched(builder.start(), log);
  }

  /** Runs bin/fregmice, which must succeed, and returns what it printed. */
  static String fregmice(Path folder, Object... words) throws IOException {
    return start(folder, Map.of(), FREGMICE, Command.words(words)).ends(0);
  }

  static Path absolute(String path) {
    return Path.of(path).toAbsolutePath();
  }

  /**
   * Returns all of a process's arguments, which Java's own account cuts short; none if it ended.
   */
  static String commandLine(ProcessHandle process) {
    try {
      return Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"));
    } catch (IOException e) {
      return "";
    }
  }

  String output() {
    return Tables.text(log);
  }

  /** Waits for this exit status, and returns the output. */
  String ends(int status) {
    try (Launched running = this) {
      await(() -> !running.process.isAlive());
      assertThat(process.exitValue()).as(output()).isEqualTo(status);
      return output();
    }
  }

  /** Waits for something to happen while the process runs. */
  void await(BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (boolean alive = true; !condition.getAsBoolean(); alive = process.isAlive()) {
      if (!alive || System.nanoTime() > deadline) {
        throw new AssertionError("it did not happen:\n" + output());
      }
      LockSupport.parkNanos(2_000_000);
    }
  }

  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}
