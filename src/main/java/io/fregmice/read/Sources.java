package io.fregmice.read;

import io.fregmice.data.Events;
import io.fregmice.io.Fingerprint;
import io.fregmice.io.Location;
import io.fregmice.job.FileChoice;
import io.fregmice.table.DelimitedRows;
import io.fregmice.table.Formats;
import io.fregmice.table.Rows;
import java.util.List;
import java.util.function.Function;

/** Opens the files that a job names. */
public final class Sources {
  /** What a cluster reads in place of the driver. */
  public interface Distributed {
    Rows parquet(Location file);

    /** Returns a long file's rows, reshaped on the cluster if it is large. */
    Rows longFile(DelimitedRows rows, Location file);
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

  public Rows open(FileChoice choice, Events events) {
    return Formats.open(resolve.apply(choice.path()), choice, cluster::parquet, events);
  }

  Rows openLong(FileChoice choice, Events events) {
    Rows rows = open(choice, events);
    return rows instanceof DelimitedRows delimited
        ? cluster.longFile(delimited, resolve.apply(choice.path()))
        : rows;
  }
}
