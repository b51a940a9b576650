package io.fregmice.app.input;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Censored;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.MemoryBudget;
import io.fregmice.files.table.Rows;
import io.fregmice.files.table.Table;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a long table keeps a curve, and which of its rows count. */
public final class LongColumns implements Serializable {
  private static final long serialVersionUID = 1;

  private final String source;
  private final String key;
  private final String[] header;
  private final IdColumns id;
  private final int t;

  /** The column of dates that go with t, or −1. */
  private final int date;

  private final boolean daysApart;
  private final int value;
  private final RowFilter where;
  private final HashSet<String> summaries;
  private final Cells cells;
  private final @Nullable Timestamps stamps;
  private final Remembered knownTimes = new Remembered();
  private final Remembered knownDays = new Remembered();

  /**
   * Finds the columns.
   *
   * @param codes gives the meaning of the curve's cells, from a sample of them
   * @param summaries the ids of rows to pass over
   */
  LongColumns(
      String key,
      CurveChoice.LongFile file,
      Rows rows,
      Function<Stream<Cell>, Cells> codes,
      Set<String> summaries,
      Events events) {
    this.key = key;
    this.summaries = new HashSet<>(summaries);
    source = rows.source();
    header = rows.header().toArray(String[]::new);
    t = Table.require(rows.header(), file.t(), source, key + ".t");
    date = file.date() == null ? -1 : Table.require(rows.header(), file.date(), source, key + ".t");
    daysApart = file.daysApart();
    value = Table.require(rows.header(), file.value(), source, key + ".value");
    where = RowFilter.of(rows, file.where(), key + ".where");
    id = IdColumns.require(rows, file.id(), key + ".id");
    List<Line> sample =
        rows.decimal() != null && file.scale() == null
            ? List.of()
            : rows.sample(LongCurve.SAMPLE_ROWS);
    cells = codes.apply(sample.stream().flatMap(row -> Stream.of(row.cell(value), row.cell(t))));
    stamps =
        file.scale() == null
            ? null
            : Timestamps.of(
                file.scale(), file.dateOrder(), rows, id, date < 0 ? t : date, key, events);
    Cells meaning = cells;
    int times = t;
    int values = value;
    RowFilter filter = where;
    Thousands.refuse(
        sample.stream().filter(row -> filter.passes(row, meaning)).map(row -> row.cell(values)),
        cells,
        source + ", column " + Words.quote(header[value]));
    if (file.scale() != null
        && file.scale() != CurveChoice.TimeScale.FRACTION
        && sample.stream()
            .map(row -> row.cell(times))
            .anyMatch(
                cell ->
                    cell.elapsed().isEmpty()
                        && !Double.isNaN(Timestamps.unix(meaning.number(cell))))) {
      events.notice(
          EventCode.UNIX_TIMES,
          "The times in "
              + source
              + " were read as Unix times, which count from 1970 in UTC. Their hours of the day are"
              + " UTC's, so shift them if you need local ones.");
    }
  }

  /** Returns the day of a row's timestamp, or empty text if it has none. */
  String day(Line line) {
    Cell cell = line.cell(date < 0 ? t : date);
    return Timestamps.day(cell, cells.number(cell));
  }

  /** Whether a row is one of the curve's, and no header that recurs where files were joined. */
  boolean isPoint(Line line) {
    return where.passes(line.required(), cells)
        && !(line.cell(t).written().equals(header[t])
            && line.cell(value).written().equals(header[value]));
  }

  /** Warns of listed values that picked no point. Alone, such a value would leave none at all. */
  void warnOfUnmatched(Set<RowFilter.Picked> picked, Events events) {
    List<String> unmatched = where.unmatched(picked, cells, header);
    if (!unmatched.isEmpty()) {
      events.warn(
          EventCode.WHERE_UNMATCHED,
          key
              + ".where asks for "
              + String.join(" and ", unmatched)
              + ", which picked no row of "
              + source
              + ". The curves come from the rest of the list. Check the spelling, and any other"
              + " filter.");
    }
  }

  /** Returns a row's id, without any day. */
  String subject(Line line) {
    return id.in(line::cell);
  }

  /** Whether the times are a clock's, without a column of dates. */
  boolean hasOnlyTimes() {
    return stamps != null && date < 0;
  }

  public String source() {
    return source;
  }

  Cells cells() {
    return cells;
  }

  /** Returns the t of each of a subject's points. */
  double[] times(Series series) {
    return stamps == null ? series.times() : stamps.scaled(series.times());
  }

  /** Gathers the rows by subject, on this machine. */
  Map<String, Series> gather(Rows rows) {
    Map<String, Series> bySubject = new HashMap<>();
    MemoryBudget budget = new MemoryBudget(source);
    rows.forEach(
        line -> {
          if (add(bySubject, line)) {
            budget.spend(Series.BYTES_PER_POINT);
          }
        });
    return bySubject;
  }

  /** Adds a row to its subject's series, and returns whether it is a point of the curve. */
  public boolean add(Map<String, Series> bySubject, Line line) {
    if (!isPoint(line) || summaries.contains(subject(line))) {
      return false;
    }
    String subject =
        daysApart ? id.with(-1).in(c -> c < 0 ? Cell.of(day(line)) : line.cell(c)) : subject(line);
    IntFunction<String> place =
        column ->
            source
                + (line.number() > 0
                    ? ", row " + line.number()
                    : ", a row of subject " + Words.quote(subject))
                + ", column "
                + Words.quote(header[column]);
    where.allowed().keySet().forEach(c -> line.cell(c).required(() -> place.apply(c)));
    double time = time(line, () -> place.apply(t));
    Bounds within = cells.limit(line.cell(value));
    double observed =
        within != null
            ? Censored.limit(within)
            : cells.curveValue(line.cell(value), () -> place.apply(value));
    if (Double.isNaN(time) && Double.isNaN(observed)) {
      return false;
    }
    int lacking = Double.isNaN(time) ? t : -1;
    for (int c : id.columns()) {
      lacking = line.cell(c).required(() -> place.apply(c)).isEmpty() ? c : lacking;
    }
    if (lacking >= 0) {
      throw new InputException(
          place.apply(lacking),
          "this is missing, so the value has no place",
          "Fill it in, or remove the row.");
    }
    if (daysApart && day(line).isEmpty()) {
      throw new InputException(
          place.apply(t),
          "this has no date, so the days cannot be told apart",
          "Name a column of dates too, as in t: [Date, Time], or remove " + key + ".days.");
    }
    Series series = bySubject.computeIfAbsent(subject, unused -> new Series());
    series.add(time, observed, within);
    where.note(line, series.picked());
    if (Double.isNaN(observed)) {
      series.removals().add(line.cell(value));
    }
    return true;
  }

  private double time(Line line, Supplier<String> place) {
    Cell cell = line.cell(t);
    Timestamps clock = stamps;
    if (clock != null) {
      double time =
          knownTimes.of(
              cell,
              () ->
                  cells.isMissing(cell)
                      ? Double.NaN
                      : date < 0
                          ? clock.millis(cell, cells.number(cell), place)
                          : clock.sinceMidnight(cell, cells.number(cell), place));
      if (date < 0 || Double.isNaN(time)) {
        return time;
      }
      Cell day = line.cell(date);
      return time
          + knownDays.of(
              day,
              () ->
                  cells.isMissing(day)
                      ? Double.NaN
                      : clock.startOfDay(day, cells.number(day), place));
    }
    double plain = cells.number(cell);
    // A declared missing code, such as 99, is an ordinary time.
    if (!Double.isNaN(plain)) {
      return plain;
    }
    if (Timestamps.isStamp(cell)) {
      throw new InputException(
          place.get(),
          Words.quote(cell.text()) + " is a date or time",
          "Set " + key + ".t-as to hour-of-day, hours-since-first or days-since-first.");
    }
    return cells.value(cell, place, "");
  }
}
