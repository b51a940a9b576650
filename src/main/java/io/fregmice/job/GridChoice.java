package io.fregmice.job;

import io.fregmice.data.Grid;
import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.data.Words;
import org.jspecify.annotations.Nullable;

/**
 * A grid as a file states it.
 *
 * @param points the whole grid, or null if only its ends are given
 */
public record GridChoice(double from, double to, @Nullable Grid points) {
  static GridChoice parse(Config config) {
    if (!config.isMap()) {
      double[] listed = config.items().stream().mapToDouble(Config::number).toArray();
      Grid grid = config.checked(() -> Grid.of(listed));
      return new GridChoice(grid.at(0), grid.at(grid.size() - 1), grid);
    }
    config.allow("from", "to", "points", "by");
    double from = config.get("from").number();
    double to = config.get("to").number();
    if (!(from < to) || !Double.isFinite((Math.abs(from) + Math.abs(to)) * Limits.GRID_POINTS)) {
      throw config.error("from must be below to, and both of ordinary size. Correct them.");
    }
    int size = config.get("points").integer(4, Limits.GRID_POINTS, 0);
    if (config.get("by").isPresent()) {
      double steps = (to - from) / config.get("by").number();
      if (size > 0 || !(steps > 0) || !(Math.abs(steps - Math.rint(steps)) < 1e-6)) {
        throw config.error(
            "by must divide the range evenly, and cannot go with points. Give one of the two.");
      }
      size = (int) Math.min(Math.rint(steps) + 1, Integer.MAX_VALUE);
    }
    int count = size;
    return new GridChoice(
        from, to, count == 0 ? null : config.checked(() -> Grid.even(from, to, count)));
  }

  /** Returns the grid for a curve of so many columns. */
  public Grid forColumns(int count) {
    if (points != null && points.size() != count) {
      throw new InputException(
          "the grid has "
              + Words.count(points.size(), "point")
              + " and the curve "
              + Words.count(count, "column")
              + ". Make them agree.");
    }
    return points == null ? Grid.even(from, to, count) : points;
  }
}
