package io.fregmice.app.input;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.app.job.DataChoice;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.DerivedRows;
import io.fregmice.files.table.FileChoice;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.Rows;
import io.fregmice.message.Events;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table of subjects with a row for each day of their recordings, under {@code days: apart}. */
final class DayRows extends DerivedRows {
  /** The day of a subject who has no recording. */
  private static final String NONE = "none";

  /** The curve whose timestamps are in these rows, if one's are. */
  private final @Nullable LongColumns own;

  private final IdColumns id;
  private final Map<String, Set<String>> days = new HashMap<>();

  DayRows(Rows rows, DataChoice data, Function<FileChoice, Sources.LongTable> longFiles) {
    super(rows);
    id = IdColumns.require(rows, data.id().subList(0, data.id().size() - 1), "data.id");
    LongColumns inThese = null;
    for (Map.Entry<String, CurveChoice> curve : data.curves().entrySet()) {
      CurveChoice.LongFile file = curve.getValue().file();
      if (file != null && file.own()) {
        inThese = columns(curve.getKey(), file, rows, data);
      } else if (file != null) {
        Set<String> ids = new HashSet<>();
        IdColumns subject = id;
        rows.forEach(line -> ids.add(subject.in(line::cell)));
        Rows points =
            CurveFile.of(
                    curve.getKey(),
                    curve.getValue(),
                    longFiles.apply(file.file()),
                    ids,
                    new Events())
                .table()
                .rows();
        LongColumns columns = columns(curve.getKey(), file, points, data);
        Map<String, Set<String>> found = days;
        points.forEach(
            line -> {
              String day = columns.isPoint(line) ? columns.day(line) : "";
              if (!day.isEmpty()) {
                found
                    .computeIfAbsent(columns.subject(line), unused -> new LinkedHashSet<>())
                    .add(day);
              }
            });
      }
    }
    own = inThese;
  }

  private static LongColumns columns(
      String name, CurveChoice.LongFile file, Rows rows, DataChoice data) {
    return new LongColumns(
        "data.curves." + name,
        file,
        rows,
        sample -> Cells.detect(data.missing(), rows, sample),
        Set.of(),
        new Events());
  }

  @Override
  public List<String> header() {
    return Stream.concat(origin.header().stream(), Stream.of(DataChoice.DAY)).toList();
  }

  /** A row of a long table that has no timestamp belongs to no day. */
  @Override
  public void walk(Predicate<Line> wantsMore) {
    origin.walk(
        line -> {
          if (line.fault() != null) {
            return wantsMore.test(line);
          }
          for (String day :
              own != null
                  ? Set.of(own.day(line))
                  : days.getOrDefault(id.in(line::cell), Set.of(NONE))) {
            Cell[] cells = Arrays.copyOf(line.cells(), line.cells().length + 1);
            cells[cells.length - 1] = Cell.of(day);
            if (!day.isEmpty() && !wantsMore.test(new Line(line.number(), cells))) {
              return false;
            }
          }
          return true;
        });
  }
}
