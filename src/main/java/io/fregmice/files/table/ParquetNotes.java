package io.fregmice.files.table;

import io.fregmice.files.Location;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import java.time.temporal.ChronoUnit;
import java.util.TreeMap;

/** Says what a Parquet file's metadata mean for the job. */
final class ParquetNotes {
  private ParquetNotes() {}

  static void record(Location part, Events events) {
    ParquetFile.with(
        ParquetFile.input(part),
        part.toString(),
        file -> {
          file.fields().stream()
              .filter(field -> field.shape() == ParquetFile.Shape.INDEX)
              .forEach(
                  field ->
                      events.notice(
                          EventCode.INDEX_RESTORED,
                          part
                              + ": the index "
                              + Words.quote(field.name())
                              + " in the metadata of pandas was read as a column."));
          new TreeMap<>(file.durations())
              .forEach(
                  (name, unit) ->
                      events
                          .about(name)
                          .notice(
                              EventCode.ELAPSED_TIMES,
                              part
                                  + ": "
                                  + Words.quote(name)
                                  + " holds durations. As a number it counts "
                                  + (unit == ChronoUnit.SECONDS
                                      ? ""
                                      : Words.key(unit).replaceFirst("s$", ""))
                                  + "seconds; as a curve's t, t-as gives hours or days."));
          file.levels()
              .forEach(
                  (name, levels) -> {
                    if (!levels.equals(
                        levels.stream().sorted(String.CASE_INSENSITIVE_ORDER).toList())) {
                      events
                          .about(name)
                          .notice(
                              EventCode.FILE_LEVELS,
                              part
                                  + " orders the levels of "
                                  + Words.printable(name)
                                  + " as "
                                  + Words.list(levels)
                                  + ". They are taken alphabetically, with the first as the"
                                  + " reference, unless variables."
                                  + Words.printable(name)
                                  + ".levels lists them.");
                    }
                  });
          return true;
        });
  }
}
