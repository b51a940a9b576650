package io.fregmice.files.table;

import io.fregmice.files.Location;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Tells a file's format from its first bytes. A new format is a {@link Rows} and a line here. */
public final class Formats {
  private static final int HEAD_BYTES = 256;
  private static final String GZIP = "\u001f\u008b";

  private interface Reader {
    Rows open(Location file, FileChoice choice, Events events);
  }

  private record Format(Pattern start, Reader reader) {
    Format(String start, Reader reader) {
      this(Pattern.compile(start, Pattern.DOTALL), reader);
    }
  }

  /** The first whose pattern fits the file's start is taken. What none fits is delimited text. */
  private static final List<Format> KNOWN =
      List.of(
          new Format(
              "PAR1([\\x00-\\x1f]|$)", (file, choice, events) -> new ParquetRows(file, events)),
          new Format("PK\\x03\\x04", SheetRows::new),
          foreign(
              "\\xd0\\xcf",
              "an old or encrypted Excel workbook",
              "Save it as xlsx, without a password, or as CSV."),
          forHaven("\\x00{12}\\xc2\\xea\\x81\\x60", "a SAS data set", "read_sas"),
          forHaven(
              "HEADER RECORD\\*{7}|\\*\\*COMPRESSED\\*\\*", "a SAS transport file", "read_xpt"),
          forHaven("\\$FL[23]@", "an SPSS data file", "read_sav"),
          forHaven(".{40}ASCII SPSS PORT FILE", "an SPSS portable file", "read_por"),
          forHaven("<stata_dta>|[\\x66-\\x73][\\x01\\x02]\\x01", "a Stata data file", "read_dta"),
          foreign(
              "RD[ABX][23]\\r?\\n",
              "an R workspace",
              "In R, load(FILE), then write.csv(the data frame, \"cohort.csv\")."),
          foreign(
              "X\\n\\x00{3}[\\x02\\x03]|A\\r?\\n[23]\\r?\\n\\d{6}\\r?\\n",
              "an R data file", "In R, convert it with write.csv(readRDS(FILE), \"cohort.csv\")."),
          foreign(
              "BZh[1-9]1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd",
              "packed by bzip2, xz or zstd",
              "Unpack it; if it is R data, open it in R and save the table with write.csv."),
          foreign(
              "ARROW1\\x00|FEA1\\x00", "an Arrow or Feather file", "Save it as Parquet or CSV."));

  private Formats() {}

  private static Format foreign(String start, String what, String remedy) {
    return new Format(
        start,
        (file, choice, events) -> {
          throw new InputException(file, "this is " + what, remedy);
        });
  }

  private static Format forHaven(String start, String what, String function) {
    return foreign(
        start,
        what,
        "Export it as CSV, or convert it in R with write.csv(haven::as_factor(haven::"
            + function
            + "(FILE)), \"cohort.csv\").");
  }

  public static Rows open(Location file, FileChoice choice, Events events) {
    if (!file.exists()) {
      throw new InputException(
          file,
          "there is no such file",
          "Check the path; in a job file it is relative to that file.");
    }
    if (file.isFolder()) {
      LakeTables.refuse(file);
      List<Location> tables = FolderRows.tablesIn(file);
      return tables.isEmpty()
          ? new ParquetRows(file, events)
          : FolderRows.of(file, tables, choice, events);
    }
    String packed = head(file, false);
    boolean gzipped = packed.startsWith(GZIP);
    // R packs its own files with gzip.
    String head = gzipped ? head(file, true) : packed;
    return KNOWN.stream()
        .filter(format -> format.start.matcher(head).lookingAt())
        .findFirst()
        .map(format -> format.reader.open(file, choice, events))
        .orElseGet(() -> new DelimitedRows(file, choice, gzipped, events));
  }

  /** Returns a file's first bytes, a character for each. */
  static String head(Location file, boolean unpack) {
    try (InputStream packed = file.open();
        InputStream stream = unpack ? new GZIPInputStream(packed) : packed) {
      return new String(stream.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      if (unpack) {
        throw DelimitedRows.failure(file, e);
      }
      throw new InputException(
              file, "this cannot be opened (" + e.getMessage() + ")", "Check its permissions.")
          .causedBy(e);
    }
  }
}
