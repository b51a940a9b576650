package io.fregmice.app.input;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.DataChoice;
import io.fregmice.files.table.FileChoice;
import io.fregmice.files.table.Rows;
import io.fregmice.message.Events;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A job's open tables.
 *
 * @param rows the subjects', as the job picks and divides them
 * @param own gives those as a long table
 * @param longFiles opens any other file that the job names, once
 * @param dropped the ids that {@code data.subset} left out
 */
record OpenTables(
    Rows rows,
    Supplier<Sources.LongTable> own,
    Function<FileChoice, Sources.LongTable> longFiles,
    Set<String> dropped) {
  static OpenTables open(DataChoice data, Sources sources, Events events) {
    Rows rows = sources.open(data.file(), events.in("read"));
    return of(
        rows,
        () -> sources.asLong(rows, data.file()),
        file -> sources.openLong(file, events.in("read")),
        data,
        events);
  }

  static OpenTables of(
      Rows given,
      Supplier<Sources.LongTable> asLong,
      Function<FileChoice, Sources.LongTable> opener,
      DataChoice data,
      Events events) {
    Map<FileChoice, Sources.LongTable> open = new HashMap<>();
    Function<FileChoice, Sources.LongTable> longFiles = file -> open.computeIfAbsent(file, opener);
    KeptRows kept =
        data.subset() == null ? null : KeptRows.of(given, data.subset(), data, events.in("read"));
    Rows rows = kept == null ? given : kept;
    return new OpenTables(
        data.keepsDaysApart() ? new DayRows(rows, data, longFiles) : rows,
        kept == null ? asLong : () -> Sources.LongTable.onDriver(rows),
        longFiles,
        kept == null ? Set.of() : kept.droppedIds());
  }

  /** Returns the table that holds a curve. */
  Sources.LongTable of(CurveChoice.LongFile file) {
    return file.own() ? own.get() : longFiles.apply(file.file());
  }
}
