package io.fregmice.app.job;

import io.fregmice.files.table.FileChoice;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a curve's values are.
 *
 * @param columns in the wide layout, one glob or the columns' names; empty to find them by name
 * @param file null unless it is in the long layout, or in a file of its own
 */
public record CurveChoice(
    List<String> columns, @Nullable GridChoice grid, @Nullable LongFile file) {
  /**
   * A file with a row per subject and point, of which only the rows that match {@code where} count.
   *
   * @param own whether it is the file of the subjects too
   * @param date a column of dates that goes with the times of day in t, or null
   * @param scale null if the times are plain numbers
   * @param dateOrder null to detect it
   * @param daysApart whether each day of a subject is a curve of its own
   */
  public record LongFile(
      FileChoice file,
      boolean own,
      List<String> id,
      String t,
      @Nullable String date,
      String value,
      Map<String, List<String>> where,
      @Nullable TimeScale scale,
      @Nullable DateOrder dateOrder,
      boolean daysApart) {}

  /** What t is made of a timestamp. A fraction may be made of a plain number too. */
  public enum TimeScale {
    HOUR_OF_DAY,
    HOURS_SINCE_FIRST,
    DAYS_SINCE_FIRST,
    FRACTION
  }

  /** How a date such as 01/02/2024 is read. */
  public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST
  }

  static CurveChoice parse(Config config, FileChoice subjects, List<String> subjectId) {
    GridChoice grid = config.get("grid").isPresent() ? GridChoice.parse(config.get("grid")) : null;
    config.allow(
        Stream.concat(
                Stream.of(
                    "columns", "grid", "id", "t", "value", "where", "t-as", "date-order", "days"),
                DataChoice.FILE_KEYS.stream())
            .toArray(String[]::new));
    if (Set.of("columns", "grid").containsAll(config.entries().keySet())) {
      return new CurveChoice(config.get("columns").texts(), grid, null);
    }
    if (config.get("columns").isPresent()) {
      LongFile file = longFile(config, subjects, subjectId);
      if (Stream.of("t", "value", "t-as", "days").anyMatch(key -> config.get(key).isPresent())
          || (file.own() && !file.where().isEmpty())) {
        throw config.error(
            "columns is for the wide layout, and t and value for the long one", "Use one layout.");
      }
      return new CurveChoice(config.get("columns").texts(), grid, file.own() ? null : file);
    }
    if (grid != null && grid.points() == null) {
      throw config.get("grid").error("a grid to bin to needs its size", "Add points or by.");
    }
    return new CurveChoice(List.of(), grid, longFile(config, subjects, subjectId));
  }

  private static LongFile longFile(Config config, FileChoice subjects, List<String> subjectId) {
    boolean describesFile =
        DataChoice.FILE_KEYS.stream()
            .anyMatch(key -> !key.equals("path") && config.get(key).isPresent());
    if (describesFile && !config.get("path").isPresent()) {
      throw config.error(
          "this curve has no path, so it is read from data.path",
          "Move the keys that describe the file to data, or add the curve's path.");
    }
    // Another sheet of the same workbook is another table.
    boolean own =
        !describesFile
            && (!config.get("path").isPresent()
                || (config.get("path").text().equals(subjects.path()) && subjects.sheet() == null));
    List<String> id = config.get("id").texts();
    if (id.isEmpty()) {
      id = subjectId.size() > (own ? 0 : 1) ? subjectId : List.of("id");
    } else if (!subjectId.isEmpty()
        && (own ? !id.equals(subjectId) : id.size() != subjectId.size())) {
      throw config.get("id").error("this does not match data.id", "Name the same columns in both.");
    }
    Config scale = config.get("t-as");
    Config order = config.get("date-order");
    if (order.isPresent() && !scale.isPresent()) {
      throw order.error("this is for timestamps", "Add t-as, or remove it.");
    }
    List<String> t = config.get("t").isPresent() ? config.get("t").texts() : List.of("t");
    if (t.isEmpty() || t.size() > 2 || (t.size() == 2 && !scale.isPresent())) {
      throw config
          .get("t")
          .error(
              "this is one column, or a date's and a time's with t-as",
              "Write it as t: [Date, Time], with t-as: hour-of-day.");
    }
    boolean apart =
        config.get("days").isPresent()
            && config.get("days").oneOf("averaged", "apart").equals("apart");
    if (config.get("days").isPresent()
        && !(scale.isPresent() && scale.option(TimeScale.class) == TimeScale.HOUR_OF_DAY)) {
      throw config
          .get("days")
          .error(
              "this goes with t-as: hour-of-day",
              "Add that. If a column already names the day, list it in data.id after the"
                  + " subject's.");
    }
    return new LongFile(
        own ? subjects : DataChoice.parseFile(config),
        own,
        id,
        t.get(t.size() - 1),
        t.size() == 2 ? t.get(0) : null,
        config.get("value").text("value"),
        config.get("where").map(Config::texts),
        scale.isPresent() ? scale.option(TimeScale.class) : null,
        order.isPresent() ? order.option(DateOrder.class) : null,
        apart);
  }
}
