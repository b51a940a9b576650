package io.fregmice.table;

import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.io.Location;
import io.fregmice.job.FileChoice;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;

/** Tells a file's format from its first bytes. A new format is a {@link Rows} and a case here. */
public final class Formats {
  private Formats() {}

  public static Rows open(
      Location file, FileChoice choice, Function<Location, Rows> parquet, Events events) {
    if (!file.exists()) {
      throw new InputException(
          file
              + ": there is no such file. Check the path; in a job file it is relative to that"
              + " file.");
    }
    String start = file.isFolder() ? "PAR1" : firstBytes(file);
    if (start.startsWith("PAR1") && (start.length() < 5 || start.charAt(4) < ' ')) {
      return parquet.apply(file);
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

  private static String firstBytes(Location file) {
    try (InputStream stream = file.open()) {
      return new String(stream.readNBytes(5), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new InputException(
          file + ": this cannot be opened (" + e.getMessage() + "). Check its permissions.", e);
    }
  }
}
