package io.fregmice.model.formula;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/**
 * The points that a summary such as {@code mean(act > 100, from = 6, to = 18)} is taken over. Both
 * ends are included. On a grid that wraps around, {@code from} may lie after {@code to}.
 *
 * @param curve the expression in curves that is summarised
 * @param from −∞ for the start of the grid, as {@code to} is ∞ for its end
 */
public record CurveSummary(Definition curve, double from, double to) implements Serializable {
  /** An end may miss a grid point by this share of the grid's range, through rounding. */
  private static final double ROUNDING = 1e-9;

  private static double slack(Grid grid) {
    return ROUNDING * (grid.at(grid.size() - 1) - grid.at(0));
  }

  private int[] points(Grid grid) {
    IntPredicate after = g -> grid.at(g) >= from - slack(grid);
    IntPredicate before = g -> grid.at(g) <= to + slack(grid);
    return Tabulate.where(grid.size(), from > to ? after.or(before) : after.and(before));
  }

  /** In R it would be taken over the subjects, and here it would be each row's own value. */
  static InputException ofScalar(String text) {
    return new InputException(
        Words.quote(text) + " is not a curve, and a summary is taken along one row's curve",
        "For its mean over the subjects, write the number, or use scale() or analysis.center.");
  }

  /** Refuses a scalar, and a window that is off the grid or past the end of a row's curve. */
  void require(Cohort data, IntFunction<String> place) {
    Grid grid = curve.grid(data);
    if (grid.size() == 1) {
      throw ofScalar(curve.text());
    }
    double first = grid.at(0);
    double last = grid.at(grid.size() - 1);
    double end = Math.max(last, first + grid.period());
    if (DoubleStream.of(from, to)
        .filter(Double::isFinite)
        .anyMatch(t -> t < first - slack(grid) || t > end + slack(grid))) {
      throw new InputException(
          "from and to are not within the grid of "
              + curve.text()
              + ", "
              + Words.exact(first)
              + " to "
              + Words.exact(last),
          "Give ends within it, in its units, or leave one out to go to that end of the grid.");
    }
    if (from > to && grid.period() == 0) {
      throw new InputException(
          "from lies after to",
          "Give the lower end first. For a window across midnight, set the curve's period under"
              + " variables.");
    }
    if (points(grid).length == 0) {
      throw new InputException(
          "no grid point of " + curve.text() + " lies between from and to", "Widen the window.");
    }
    int start = points(grid)[0];
    for (int row = 0; row < data.size(); row++) {
      if (curve.length(data.blanks(), row, grid.size()) <= start) {
        throw new InputException(
            curve.text() + " ends before the window starts, in " + place.apply(row),
            "Start the window earlier, or keep the rows that last so long with data.subset.");
      }
    }
  }

  /** Returns NaN if one of its points has a gap, and infinity if one has no value. */
  double at(Definition.Summary kind, Cohort data, int row) {
    Grid grid = curve.grid(data);
    int length = curve.length(data.blanks(), row, grid.size());
    int[] points =
        length == grid.size()
            ? points(grid)
            : Arrays.stream(points(grid)).filter(g -> g < length).toArray();
    if (points.length == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double[] values = Matrices.entries(curve.at(data, row, grid.size()), points);
    double sum = Matrices.sum(values);
    if (!Double.isFinite(sum)) {
      return Double.isNaN(sum) ? sum : Double.POSITIVE_INFINITY;
    }
    int highest = 0;
    for (int g = 1; g < values.length; g++) {
      highest = values[g] > values[highest] ? g : highest;
    }
    return switch (kind) {
      case SUM -> sum;
      case MEAN -> sum / values.length;
      case PEAK -> values[highest];
      case TROUGH -> Arrays.stream(values).min().orElseThrow();
      case PEAK_AT -> grid.at(points[highest]);
      case VALUE, LEVEL -> throw new IllegalArgumentException(kind + " is no summary");
    };
  }
}
