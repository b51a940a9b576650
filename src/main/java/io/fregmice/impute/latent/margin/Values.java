package io.fregmice.impute.latent.margin;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The values to which a margin is fitted. NaN is passed over.
 *
 * @param means the fitted mean of each value, on whatever scale the margin asks for
 * @param counts how often each row was drawn
 */
public record Values(double[][] rows, double[][] means, double[] counts) {
  /** A shape is estimated from about this many values, so few subjects share it further along t. */
  private static final int ENOUGH = 600;

  private static final int PLENTY = 8_000;
  private static final int MOST_STRETCHES = 48;

  /** The points {@code from} up to, but not including, {@code to}. */
  public record Stretch(int from, int to) {}

  /** The values of a stretch, in no order. */
  public record Cells(int[] points, double[] values, double[] means, double[] counts) {
    public int size() {
      return values.length;
    }

    double average(IntToDoubleFunction of) {
      double sum = 0;
      for (int c = 0; c < values.length; c++) {
        sum += counts[c] * of.applyAsDouble(c);
      }
      return sum / Matrices.sum(counts);
    }
  }

  /** Returns the values with each row's distances from its means divided by a number. */
  public Values withResidualsOver(double[] divisors) {
    return new Values(
        Tabulate.rows(
            rows.length,
            i ->
                Matrices.sum(
                    means[i],
                    Matrices.scaled(1 / divisors[i], Matrices.difference(rows[i], means[i])))),
        means,
        counts);
  }

  int points() {
    return rows[0].length;
  }

  /** Returns how many values there are before each point, and last how many in all. */
  private long[] runningSizes() {
    int[] gaps = new int[points()];
    for (double[] row : rows) {
      // Most rows have no gap, which a product shows sooner than a search.
      if (Double.isNaN(Matrices.dot(row, row))) {
        for (int t = 0; t < gaps.length; t++) {
          gaps[t] += Double.isNaN(row[t]) ? 1 : 0;
        }
      }
    }
    long[] running = new long[gaps.length + 1];
    for (int t = 0; t < gaps.length; t++) {
      running[t + 1] = running[t] + rows.length - gaps[t];
    }
    return running;
  }

  /**
   * Cuts the grid into stretches that each have enough of so many values for a shape of their own.
   */
  private List<Stretch> stretches(int fewest, long size) {
    return cut(
        (int) Math.max(Math.min(fewest, size / 50), Math.min(size / ENOUGH, MOST_STRETCHES)));
  }

  /** Returns a few narrow stretches that stand for all: single points, unless values are sparse. */
  public List<Cells> probes(int most) {
    long size = runningSizes()[points()];
    List<Stretch> stretches =
        2 * size >= (long) rows.length * points()
            ? Arrays.stream(Grid.thinned(points(), most))
                .mapToObj(t -> new Stretch(t, t + 1))
                .toList()
            : cut((int) Math.min(most, size / 100));
    return stretches.stream().map(this::cells).filter(cells -> cells.size() > 2).toList();
  }

  private List<Stretch> cut(int asked) {
    int count = Math.max(1, Math.min(asked, points()));
    return IntStream.range(0, count)
        .mapToObj(s -> new Stretch(s * points() / count, (s + 1) * points() / count))
        .toList();
  }

  Cells cells(Stretch stretch) {
    return cells(stretch, 1);
  }

  /**
   * Returns no more of a stretch's values than a shape needs. Neighbours say much the same, so
   * every row keeps some and points are passed over.
   */
  private Cells enough(Stretch stretch, long[] runningSizes) {
    long size = runningSizes[stretch.to] - runningSizes[stretch.from];
    int width = stretch.to - stretch.from;
    return cells(stretch, (int) Math.max(1, Math.min(width, size / PLENTY)));
  }

  private Cells cells(Stretch stretch, int stride) {
    int most = rows.length * ((stretch.to - stretch.from + stride - 1) / stride);
    Cells all = new Cells(new int[most], new double[most], new double[most], new double[most]);
    int size = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int t = stretch.from + i % stride; t < stretch.to; t += stride) {
        if (!Double.isNaN(rows[i][t])) {
          all.points[size] = t;
          all.values[size] = rows[i][t];
          all.means[size] = means[i][t];
          all.counts[size++] = counts[i];
        }
      }
    }
    return size == most
        ? all
        : new Cells(
            Arrays.copyOf(all.points, size),
            Arrays.copyOf(all.values, size),
            Arrays.copyOf(all.means, size),
            Arrays.copyOf(all.counts, size));
  }

  /** Returns for each point what is estimated from its stretch, or from all where that is bare. */
  <T> List<T> byPoint(int fewestStretches, Function<Cells, T> estimate) {
    List<T> byPoint = new ArrayList<>();
    long[] sizes = runningSizes();
    for (Stretch stretch : stretches(fewestStretches, sizes[points()])) {
      Cells cells = enough(stretch, sizes);
      byPoint.addAll(
          Collections.nCopies(
              stretch.to - stretch.from,
              estimate.apply(
                  cells.size() >= 10 ? cells : enough(new Stretch(0, points()), sizes))));
    }
    return byPoint;
  }
}
