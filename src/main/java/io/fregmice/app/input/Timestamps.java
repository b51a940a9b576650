package io.fregmice.app.input;

import io.fregmice.app.job.CurveChoice;
import io.fregmice.files.table.Cell;
import io.fregmice.files.table.Line;
import io.fregmice.files.table.Rows;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times as milliseconds, and turns a subject's into the t that a job asks for. */
record Timestamps(CurveChoice.TimeScale scale, CurveChoice.DateOrder order)
    implements Serializable {
  private static final double HOUR = 3_600_000;
  private static final double DAY = 24 * HOUR;

  /** A spreadsheet's number for 1 January 1970, and the range taken as dates: 1927 to 2119. */
  private static final int SERIAL_OF_1970 = 25_569;

  private static final int FIRST_SERIAL = 10_000;
  private static final int LAST_SERIAL = 80_000;

  private static final Pattern STAMP =
      Pattern.compile(
          """
          (?: (?<a>\\d{4}|\\d{1,2}|[a-z]{3,9}) (?:[-/.\\x20]\\x20?|(?=[a-z]{3}))
              (?<b>\\d{1,2}|[a-z]{3,9}) (?:[-/.,\\x20]\\x20?|(?<=[a-z]))
              (?<c>\\d{4}|\\d{1,2}) (?:[T,:\\h]+|$) )?
          (?: (?<hour>\\d{1,2}) : (?<minute>[0-5]\\d) (?: : (?<second>[0-5]\\d(?:[.,]\\d+)?) )?
              \\h? (?: (?<half>[ap])\\.?m\\.? )?
              \\h? (?: Z|UTC|GMT )? (?<offset>[-+]\\d\\d(?::?\\d\\d)?)? )?
          """,
          Pattern.COMMENTS | Pattern.CASE_INSENSITIVE);

  /** Unix time in seconds, from 1973 to 2128. Each finer unit is 1,000 times the one before. */
  private static final double FIRST_UNIX = 1e8;

  private static final double LAST_UNIX = 5e9;

  /** A duration as pandas writes it to text. */
  private static final Pattern DAYS_AND_TIME =
      Pattern.compile("(\\d+) days?,? (\\d\\d?):(\\d\\d):(\\d\\d(?:\\.\\d+)?)");

  /** Returns the milliseconds of a Unix time in seconds, or in any thousandth of those; or NaN. */
  static double unix(double number) {
    for (double perSecond = 1; perSecond <= 1e9; perSecond *= 1000) {
      if (number >= FIRST_UNIX * perSecond && number < LAST_UNIX * perSecond) {
        return Math.rint(number / perSecond * 1000);
      }
    }
    return Double.NaN;
  }

  /**
   * Returns the day of a timestamp, as its date is written, or else in ISO 8601; empty if it has
   * none.
   */
  static String day(Cell cell, double number) {
    Matcher stamp = STAMP.matcher(cell.written());
    if (Double.isNaN(number)) {
      return stamp.matches() && stamp.group("a") != null
          ? cell.written().substring(0, stamp.end("c"))
          : "";
    }
    double days =
        number >= FIRST_SERIAL && number < LAST_SERIAL
            ? number + 1e-8 - SERIAL_OF_1970
            : unix(number) / DAY;
    return Double.isNaN(days) ? "" : LocalDate.ofEpochDay((long) Math.floor(days)).toString();
  }

  /** Returns the milliseconds at which a cell's day starts. */
  double startOfDay(Cell date, double number, Supplier<String> place) {
    return DAY * Math.floor(millis(date, number, place) / DAY);
  }

  /** Returns the milliseconds of a cell's time of day. */
  double sinceMidnight(Cell time, double number, Supplier<String> place) {
    return withinDay(
        new Timestamps(CurveChoice.TimeScale.HOUR_OF_DAY, order).millis(time, number, place));
  }

  private static double withinDay(double millis) {
    return millis - DAY * Math.floor(millis / DAY);
  }

  static boolean isStamp(Cell cell) {
    return !cell.written().isEmpty() && STAMP.matcher(cell.written()).matches();
  }

  /**
   * Settles whether dates such as 01/02/2024 start with the day: by the job, or by the first date
   * that can be read only one way.
   */
  static Timestamps of(
      CurveChoice.TimeScale scale,
      CurveChoice.@Nullable DateOrder stated,
      Rows rows,
      IdColumns id,
      int t,
      String key,
      Events events) {
    // Either order gives the same hours of the day.
    if (stated != null || scale == CurveChoice.TimeScale.HOUR_OF_DAY) {
      return new Timestamps(scale, stated == null ? CurveChoice.DateOrder.DAY_FIRST : stated);
    }
    List<CurveChoice.DateOrder> shown = new ArrayList<>();
    Map<String, String> firstDates = new HashMap<>();
    List<Line> doubtful = new ArrayList<>();
    int[] unambiguous = {0};
    rows.walk(
        line -> {
          Matcher stamp = STAMP.matcher(line.cell(t).written());
          if (!stamp.matches() || !needsOrder(stamp)) {
            return !firstDates.isEmpty()
                || line.cell(t).isEmpty()
                || ++unambiguous[0] < LongCurve.SAMPLE_ROWS;
          }
          int a = Integer.parseInt(stamp.group("a"));
          int b = Integer.parseInt(stamp.group("b"));
          if (Math.max(a, b) > 12) {
            shown.add(a > 12 ? CurveChoice.DateOrder.DAY_FIRST : CurveChoice.DateOrder.MONTH_FIRST);
            events.notice(
                EventCode.DATE_ORDER,
                "The dates in "
                    + rows.source()
                    + " were read "
                    + Words.key(shown.get(0))
                    + ", as row "
                    + line.number()
                    + " shows. Set "
                    + key
                    + ".date-order if that is wrong.");
            return false;
          }
          String date = a + "/" + b + "/" + stamp.group("c");
          boolean oneDay =
              firstDates.computeIfAbsent(id.in(line::cell), unused -> date).equals(date);
          if (doubtful.isEmpty() && (!oneDay || unambiguous[0] > 0)) {
            doubtful.add(line);
          }
          return true;
        });
    if (shown.isEmpty() && !doubtful.isEmpty()) {
      throw new InputException(
          rows.source() + ", row " + doubtful.get(0).number(),
          Words.quote(doubtful.get(0).cell(t).text())
              + " is ambiguous, and no date shows whether the day or the month comes first",
          "Set " + key + ".date-order to day-first or month-first.");
    }
    return new Timestamps(scale, shown.isEmpty() ? CurveChoice.DateOrder.DAY_FIRST : shown.get(0));
  }

  private static boolean needsOrder(Matcher stamp) {
    String a = stamp.group("a");
    return a != null && a.length() <= 2 && stamp.group("b").length() <= 2;
  }

  /** Returns the milliseconds since 1970; for hours of the day, on the clock that was written. */
  double millis(Cell cell, double number, Supplier<String> place) {
    boolean clockOnly = scale == CurveChoice.TimeScale.HOUR_OF_DAY;
    Optional<Duration> elapsed = cell.elapsed();
    if (elapsed.isPresent()) {
      return (double) elapsed.get().toMillis();
    }
    if (scale == CurveChoice.TimeScale.FRACTION && !Double.isNaN(number)) {
      return number;
    }
    if (!Double.isNaN(unix(number))) {
      return unix(number);
    }
    if ((clockOnly && number >= 0 && number < 1)
        || (number >= FIRST_SERIAL && number < LAST_SERIAL)) {
      // A spreadsheet's fraction of a day is off by rounding, more so once it is saved as text.
      return 1000 * Math.rint((number - SERIAL_OF_1970) * DAY / 1000);
    }
    Matcher stamp = STAMP.matcher(cell.required(place).written());
    try {
      if (!cell.written().isEmpty()
          && stamp.matches()
          && (clockOnly || scale == CurveChoice.TimeScale.FRACTION || stamp.group("a") != null)) {
        String offset = clockOnly ? null : stamp.group("offset");
        return (stamp.group("a") == null ? 0 : DAY * date(stamp).toEpochDay())
            + (stamp.group("hour") == null ? 0 : timeOfDay(stamp))
            - (offset == null ? 0 : 1000.0 * ZoneOffset.of(offset).getTotalSeconds());
      }
    } catch (DateTimeException | NumberFormatException e) {
      throw new InputException(
              place.get()
                  + ": "
                  + Words.quote(cell.text())
                  + " is no real date or time"
                  + (needsOrder(stamp)
                      ? ", read "
                          + Words.key(order)
                          + ". Correct it, or set the curve's date-order."
                      : ". Correct it."))
          .causedBy(e);
    }
    Matcher length = DAYS_AND_TIME.matcher(cell.written());
    if (length.matches()) {
      return DAY * Double.parseDouble(length.group(1))
          + HOUR * Integer.parseInt(length.group(2))
          + 60_000.0 * Integer.parseInt(length.group(3))
          + Math.rint(1000 * Double.parseDouble(length.group(4)));
    }
    throw new InputException(
        place.get(),
        Words.quote(cell.text()) + " is not a date and time",
        "Write it as 2024-03-01 06:30, or name a column of dates too, as in t: [Date, Time]; if the"
            + " times are plain numbers, remove the curve's t-as.");
  }

  private LocalDate date(Matcher stamp) {
    String a = stamp.group("a");
    String b = stamp.group("b");
    String c = stamp.group("c");
    if (a.length() == 4 && Character.isDigit(a.charAt(0))) {
      return LocalDate.of(Integer.parseInt(a), month(b), Integer.parseInt(c));
    }
    boolean monthFirst =
        needsOrder(stamp) ? order == CurveChoice.DateOrder.MONTH_FIRST : a.length() > 2;
    if (needsOrder(stamp)
        && scale == CurveChoice.TimeScale.HOUR_OF_DAY
        && month(monthFirst ? a : b) > 12) {
      monthFirst = !monthFirst;
    }
    int year = Integer.parseInt(c);
    // Two digits stand for 1969 to 2068, as in POSIX.
    return LocalDate.of(
        c.length() > 2 ? year : year + (year < 69 ? 2000 : 1900),
        month(monthFirst ? a : b),
        Integer.parseInt(monthFirst ? b : a));
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    return Arrays.stream(Month.values())
        .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElseGet(() -> Integer.parseInt(text));
  }

  private static double timeOfDay(Matcher stamp) {
    int hour = Integer.parseInt(stamp.group("hour"));
    String half = stamp.group("half");
    if (hour > (half == null ? 24 : 12)) {
      throw new DateTimeException("hour " + hour);
    }
    String second = stamp.group("second");
    return HOUR * ClockTimes.hour(hour, half)
        + 60_000.0 * Integer.parseInt(stamp.group("minute"))
        + (second == null ? 0 : Math.rint(1000 * Double.parseDouble(second.replace(',', '.'))));
  }

  /** Returns the t of each of one subject's times. */
  double[] scaled(double[] millis) {
    double first = Arrays.stream(millis).min().orElse(0);
    double last = Arrays.stream(millis).max().orElse(0);
    return Arrays.stream(millis)
        .map(
            time ->
                switch (scale) {
                  case HOUR_OF_DAY -> withinDay(time) / HOUR;
                  case HOURS_SINCE_FIRST -> (time - first) / HOUR;
                  case DAYS_SINCE_FIRST -> (time - first) / DAY;
                  case FRACTION -> last > first ? (time - first) / (last - first) : 0;
                })
        .toArray();
  }
}
