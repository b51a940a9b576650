package io.fregmice.read;

import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.io.Fingerprint;
import io.fregmice.io.Location;
import io.fregmice.job.FileChoice;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;

/** Opens the files that a job names, telling their format from their first bytes. */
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
    Location file = resolve.apply(choice.path());
    if (!file.exists()) {
      throw new InputException(
          file
              + ": there is no such file. Check the path; in a job file it is relative to that"
              + " file.");
    }
    String start = file.isFolder() ? "PAR1" : firstBytes(file);
    if (start.startsWith("PAR1")
        && (file.isFolder() || start.length() < 5 || start.charAt(4) < ' ')) {
      return cluster.parquet(file);
    }
    if (start.startsWith("PK\3\4")) {
      return new SheetRows(file, choice, events);
    }
    if (start.startsWith("\u00d0\u00cf")) {
      throw new InputException(
          file
              + ": this is an old or encrypted Excel workbook. Save it as xlsx, without a password,"
              + " or as CSV.");
    }
    return new DelimitedRows(file, choice, start.startsWith("\u001f\u008b"), events);
  }

  Rows openLong(FileChoice choice, Events events) {
    Rows rows = open(choice, events);
    return rows instanceof DelimitedRows delimited
        ? cluster.longFile(delimited, resolve.apply(choice.path()))
        : rows;
  }

  private static String firstBytes(Location file) {
    try (InputStream stream = file.open()) {
      return new String(stream.readNBytes(5), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new InputException(
          file + ": this cannot be opened (" + e.getMessage() + "). Check its permissions.", e);
    }
  }
}
