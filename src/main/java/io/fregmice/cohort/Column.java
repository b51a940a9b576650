package io.fregmice.cohort;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A variable's values: a row for each row of data, of length 1 for a scalar, with NaN for a gap.
 * Rows are never changed, so data sets share those that they have in common.
 */
public final class Column implements Serializable {
  private static final long serialVersionUID = 1;

  private final Variable variable;
  private final double[][] rows;

  /** Found on first use, since every stream asks and a search reads every value. */
  private transient volatile int @Nullable [] incomplete;

  public Column(Variable variable, double[][] rows) {
    this.variable = variable;
    this.rows = rows;
  }

  public static Column of(Variable variable, double... values) {
    double[][] rows = Tabulate.rows(values.length, i -> new double[] {values[i]});
    return new Column(variable, rows);
  }

  public Variable variable() {
    return variable;
  }

  public double[][] rows() {
    return rows;
  }

  public String name() {
    return variable.name();
  }

  public int width() {
    return variable.grid().size();
  }

  public double scalar(int rowId) {
    return rows[rowId][0];
  }

  public boolean hasGap(int rowId) {
    for (double value : rows[rowId]) {
      if (Double.isNaN(value)) {
        return true;
      }
    }
    return false;
  }

  public boolean isWhollyMissing(int rowId) {
    for (double value : rows[rowId]) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the rows with at least one missing value. Its rows must all be in place by now. */
  public int[] incomplete() {
    int[] found = incomplete;
    if (found == null) {
      found = Tabulate.where(rows.length, this::hasGap);
      incomplete = found;
    }
    return found.clone();
  }

  /** Returns {@link #incomplete} as a set. */
  public BitSet withGaps() {
    BitSet set = new BitSet(rows.length);
    for (int row : incomplete()) {
      set.set(row);
    }
    return set;
  }

  /** Returns the rows with at least one observed value. */
  public int[] observed() {
    return Tabulate.where(rows.length, i -> !isWhollyMissing(i));
  }

  /** Returns the share of all values that are missing. */
  public double missingShare() {
    return (double) ((long) rows.length * width() - count()) / rows.length / width();
  }

  /** Returns the pointwise mean and SD of the observed values. */
  public Moments moments() {
    Moments moments = new Moments(width());
    for (double[] row : rows) {
      moments.add(row);
    }
    return moments;
  }

  /** Returns the least and greatest observed value. */
  public double[] range() {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (double[] row : rows) {
      for (double value : row) {
        least = value < least ? value : least;
        greatest = value > greatest ? value : greatest;
      }
    }
    return new double[] {least, greatest};
  }

  /** Returns the number of observed values. */
  public long count() {
    long count = (long) rows.length * width();
    for (int row : incomplete()) {
      for (double value : rows[row]) {
        count -= Double.isNaN(value) ? 1 : 0;
      }
    }
    return count;
  }

  /** Returns the distinct observed values of a scalar, in increasing order. */
  public double[] distinct() {
    return Arrays.stream(rows)
        .mapToDouble(row -> row[0])
        .filter(v -> !Double.isNaN(v))
        .distinct()
        .sorted()
        .toArray();
  }

  /** Returns the index of a factor's commonest level, the first among equals. */
  public int commonestLevel() {
    double[] counts = new double[variable.levels().size()];
    Arrays.stream(rows).filter(row -> !Double.isNaN(row[0])).forEach(row -> counts[(int) row[0]]++);
    return Ordering.descending(counts)[0];
  }

  public Column select(int[] rowIds) {
    return new Column(variable, Matrices.rows(rows, rowIds));
  }

  /** Returns the column with these rows replaced. */
  public Column with(int[] rowIds, double[][] replacements) {
    double[][] replaced = rows.clone();
    for (int i = 0; i < rowIds.length; i++) {
      replaced[rowIds[i]] = replacements[i];
    }
    return new Column(variable, replaced);
  }

  /** Returns the pointwise observed mean, drawn straight across points that nobody has. */
  public double[] meanCurve() {
    return Gaps.bridged(moments().means(), new double[width()]);
  }

  /** Returns the observed values of every row. */
  public DoubleStream values() {
    return Arrays.stream(rows)
        .flatMapToDouble(Arrays::stream)
        .filter(value -> !Double.isNaN(value));
  }

  /**
   * Returns the column with each gap filled by the pointwise mean, or by the commonest of many
   * levels.
   */
  public Column meanFilled() {
    return incomplete().length == 0
        ? this
        : filledWith(variable.levels().size() > 2 ? new double[] {commonestLevel()} : meanCurve());
  }

  /** The same, where rows have weights. */
  public Column meanFilled(double[] weights) {
    return new MeanFill(variable).add(this, weights).filled(this);
  }

  /** Returns the pointwise weighted mean of a numeric variable's observed values. */
  public double[] meanCurve(double[] weights) {
    return new MeanFill(variable).add(this, weights).values();
  }

  Column filledWith(double[] fill) {
    int[] gaps = incomplete();
    double[][] filled = Matrices.copy(Matrices.rows(rows, gaps));
    for (double[] row : filled) {
      Arrays.setAll(row, t -> Double.isNaN(row[t]) ? fill[t] : row[t]);
    }
    return with(gaps, filled);
  }

  /** Whether all of these rows that have a value have the same one. */
  public boolean agreesIn(int[] some) {
    int[] seen = Arrays.stream(some).filter(row -> !isWhollyMissing(row)).toArray();
    return Arrays.stream(seen).allMatch(row -> Arrays.equals(rows[seen[0]], rows[row]));
  }

  /** Whether it has one value in each set of rows. */
  public boolean isConstantIn(int[][] sets) {
    return Arrays.stream(sets).allMatch(this::agreesIn);
  }

  /**
   * Returns the column with each set of rows given its one observed value, where the set has one.
   */
  public Column sharedIn(int[][] sets) {
    double[][] shared = rows.clone();
    for (int[] own : sets) {
      Arrays.stream(own).filter(row -> !isWhollyMissing(row)).findFirst().stream()
          .filter(seen -> agreesIn(own))
          .forEach(seen -> Arrays.stream(own).forEach(row -> shared[row] = rows[seen]));
    }
    return new Column(variable, shared);
  }
}
