package io.fregmice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fregmice.app.spark.Host;
import io.fregmice.app.spark.Submission;
import io.fregmice.app.spark.Workers;
import io.fregmice.files.folder.Manifest;
import io.fregmice.message.InputException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FSError;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point of bin/fregmice and of spark-submit. */
@Command(
    name = "fregmice",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    usageHelpWidth = 100,
    sortOptions = false,
    description = "Multiple imputation and functional regression for scalars and curves.",
    subcommands = {
      RunCommand.class,
      InspectCommand.class,
      ImputeCommand.class,
      AnalyzeCommand.class,
      ExportCommand.class,
      PredictCommand.class,
      PowerCommand.class,
      SimulateCommand.class,
      GenerateCommand.class,
      CommandLine.HelpCommand.class
    },
    footer =
        "%nExit status: 0 done; 2 the job, data or arguments are at fault; 3 done, but --strict and"
            + " there were warnings; 1 anything else.")
public final class Main {
  static final int FAILED = 1;
  static final int MISTAKE = 2;
  static final int WARNED = 3;

  final Terminal terminal;
  final Function<@Nullable String, Workers> schedulers;

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"fregmice " + Manifest.VERSION};
    }
  }

  private Main(Terminal terminal, Function<@Nullable String, Workers> schedulers) {
    this.terminal = terminal;
    this.schedulers = schedulers;
  }

  /**
   * Runs a command. Under spark-submit, success returns, since a master may mistake an exit. Called
   * by a program in which Spark runs already, it uses that Spark, and returns or throws.
   */
  public static void main(String[] args) {
    WarmUp.start();
    Submission submission = Submission.current();
    Writer err = new OutputStreamWriter(System.err, UTF_8);
    // Where Java itself calls this method there is no host, and no need to load Spark's classes.
    boolean called = StackWalker.getInstance().walk(Stream::count) > 1;
    Optional<Host> host = called ? Host.find() : Optional.empty();
    if (host.isPresent()) {
      Failure.throwIfFails(err, copied -> executeAsGuest(args, copied, host.get()));
    } else if (submission.isInYarn()) {
      YarnDriver.run(err, copied -> execute(args, copied, Workers::on));
    } else {
      int status = execute(args, err, Workers::on);
      if (status != 0 || !submission.exists()) {
        System.exit(status);
      }
    }
  }

  private static int executeAsGuest(String[] args, Writer err, Host host) {
    Function<@Nullable String, Workers> schedulers =
        master -> {
          Workers workers = host.scheduler();
          String running = workers.describe().get("master");
          if (master != null && !master.equals(running)) {
            new PrintWriter(err, true)
                .println(
                    "Note: --master is not used, since Spark runs already on " + running + ".");
          }
          return workers;
        };
    return host.run(() -> execute(args, err, schedulers));
  }

  private static int execute(
      String[] args, Writer err, Function<@Nullable String, Workers> schedulers) {
    return execute(
        args,
        new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true),
        new PrintWriter(err, true),
        Boolean.getBoolean("fregmice.terminal"),
        schedulers);
  }

  /**
   * Runs a command, and returns its exit status.
   *
   * @param live whether standard error is a terminal
   * @param schedulers gives the scheduler for a --master, which may be null
   */
  public static int execute(
      String[] args,
      PrintWriter out,
      PrintWriter err,
      boolean live,
      Function<@Nullable String, Workers> schedulers) {
    try (Terminal terminal = new Terminal(out, err, live)) {
      CommandLine line =
          new CommandLine(new Main(terminal, schedulers))
              .setOut(out)
              .setErr(err)
              .setExpandAtFiles(false)
              .setParameterExceptionHandler((e, unused) -> misused(e, terminal))
              .setExecutionExceptionHandler((e, unused, parsed) -> failed(e, terminal));
      if (args.length == 0) {
        line.usage(err);
        return MISTAKE;
      }
      try {
        return line.execute(args);
      } catch (OutOfMemoryError | FSError e) {
        return failed(e, terminal);
      }
    }
  }

  private static int misused(CommandLine.ParameterException e, Terminal terminal) {
    List<String> near =
        e instanceof CommandLine.UnmatchedArgumentException unmatched
            ? unmatched.getSuggestions()
            : List.of();
    terminal.error(
        e.getMessage()
            + ". "
            + (near.isEmpty() ? "" : "Did you mean " + near.get(0) + "? ")
            + "See "
            + e.getCommandLine().getCommandSpec().qualifiedName()
            + " --help.");
    return MISTAKE;
  }

  private static int failed(Throwable failure, Terminal terminal) {
    if (failure instanceof InputException mistake) {
      terminal.error(mistake.getMessage());
      return MISTAKE;
    }
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    if (causes.stream().anyMatch(cause -> cause instanceof OutOfMemoryError)) {
      terminal.error(
          "Java ran out of memory. Give it more (FREGMICE_MEMORY=8g; with spark-submit,"
              + " --driver-memory and --executor-memory), and run the same command to resume.");
    } else if (failure instanceof UncheckedIOException || failure instanceof FSError) {
      terminal.error(
          (failure.getCause() == null ? failure : failure.getCause()).getMessage()
              + ". Earlier results are whole; mend the storage, and run the same command to"
              + " resume.");
    } else {
      terminal.error(
          "this is not the job's fault. Run the same command to resume; if it fails again, report"
              + " what follows.");
      terminal.trace(failure);
    }
    return FAILED;
  }
}
