package io.fregmice.app.input;

import io.fregmice.files.Fingerprint;
import io.fregmice.files.Location;
import io.fregmice.files.table.FileChoice;
import io.fregmice.files.table.Formats;
import io.fregmice.files.table.Rows;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Opens the files that a job names. */
public final class Sources {
  /** What a cluster reads in place of the driver. */
  public interface Distributed {
    /** Returns what reshapes a long file on the cluster, if that can be done and would pay. */
    Optional<Gathering> gathering(Rows rows, Location file);
  }

  /** A long file, and what gathers its rows by subject. */
  public record LongTable(Rows rows, Gathering gathering) {
    static LongTable onDriver(Rows rows) {
      return new LongTable(rows, columns -> columns.gather(rows));
    }
  }

  private final Function<String, Location> resolve;
  private final Distributed cluster;

  public Sources(Function<String, Location> resolve, Distributed cluster) {
    this.resolve = resolve;
    this.cluster = cluster;
  }

  public List<Fingerprint> fingerprints(List<String> paths) {
    return paths.stream().map(resolve).map(Fingerprint::of).toList();
  }

  Rows open(FileChoice choice, Events events) {
    return Formats.open(resolve.apply(choice.path()), choice, events);
  }

  /** Returns a long file that is open, to be reshaped on the cluster where that pays. */
  LongTable asLong(Rows rows, FileChoice choice) {
    return new LongTable(
        rows,
        columns -> {
          Optional<Gathering> distributed = cluster.gathering(rows, resolve.apply(choice.path()));
          try {
            if (distributed.isPresent()) {
              return distributed.get().gather(columns);
            }
          } catch (InputException e) {
            // The driver knows row numbers, and can read cells that span lines.
          }
          return columns.gather(rows);
        });
  }

  LongTable openLong(FileChoice choice, Events events) {
    return asLong(open(choice, events), choice);
  }
}
