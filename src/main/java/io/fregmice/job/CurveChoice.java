package io.fregmice.job;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a curve's values are.
 *
 * @param columns in the wide layout, one glob or the columns' names; empty to find them by name
 * @param file the long layout, or null
 */
public record CurveChoice(
    List<String> columns, @Nullable GridChoice grid, @Nullable LongFile file) {
  /**
   * A file with a row per subject and point, of which only the rows that match {@code where} count.
   */
  public record LongFile(
      FileChoice file, String id, String t, String value, Map<String, List<String>> where) {}

  static CurveChoice parse(Config config) {
    GridChoice grid = config.get("grid").isPresent() ? GridChoice.parse(config.get("grid")) : null;
    config.allow(
        Stream.concat(
                Stream.of("columns", "grid", "id", "t", "value", "where"), FileChoice.KEYS.stream())
            .toArray(String[]::new));
    if (Set.of("columns", "grid").containsAll(config.entries().keySet())) {
      return new CurveChoice(config.get("columns").texts(), grid, null);
    }
    if (config.get("columns").isPresent()) {
      throw config.error(
          "columns is for the wide layout, and path, id, t and value for the long one. Use one"
              + " layout.");
    }
    if (grid != null && grid.points() == null) {
      throw config.get("grid").error("a grid to bin to needs its size. Add points or by.");
    }
    return new CurveChoice(
        List.of(),
        grid,
        new LongFile(
            FileChoice.parse(config),
            config.get("id").text("id"),
            config.get("t").text("t"),
            config.get("value").text("value"),
            config.get("where").map(Config::texts)));
  }
}
