package io.fregmice.cli;

import io.fregmice.app.output.Export;
import io.fregmice.files.Location;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** What the commands that write one table have in common. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
abstract class FileCommand implements Runnable {
  @ParentCommand Main main;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "FILE",
      description = "The table to write: .csv or .parquet.")
  String to;

  @Option(names = "--overwrite", description = "Replace FILE if it exists.")
  boolean overwrite;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Taken as by the other commands, though this one runs no tasks.")
  @Nullable String master;

  @Option(names = "--quiet", description = "Print only warnings and errors.")
  boolean quiet;

  /** Writes the table, and returns what it holds, in a few words. */
  abstract String write(Location file);

  @Override
  public final void run() {
    main.terminal.beQuiet(quiet);
    Location file = YarnDriver.lasting("--to", to);
    Export.check(file, overwrite);
    main.terminal.print("Wrote " + write(file) + " to " + file + ".");
  }
}
