package io.fregmice.model.term;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Grid;
import io.fregmice.math.spline.Spline;
import io.fregmice.model.formula.DesignColumn;
import io.fregmice.model.likelihood.Design;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A penalised spline of a scalar, which sums to zero over the observed values.
 *
 * @param centre the splines' observed means
 */
record SmoothBlock(Variable variable, Spline spline, double[] centre, double mean)
    implements TermBlock, TermBlock.Columns {
  private static final int REPORTED_POINTS = 50;

  /** A bend is straight beyond so many of the values at each end, which keeps draws tame there. */
  private static final double TAIL = 0.01;

  private static final int FEWEST_IN_BEND = 6;
  private static final int MOST_IN_BEND = 12;

  static SmoothBlock of(Column observed, int size) {
    double[] range = observed.range();
    return of(observed, between(range[0], range[1], size));
  }

  /** Returns the smooth without its straight line, over the values that some rows have. */
  static SmoothBlock bend(Column observed, int[] rowIds) {
    double[] theirs = observed.select(rowIds).values().sorted().toArray();
    double[] sorted = theirs.length > 0 ? theirs : observed.values().sorted().toArray();
    int tail = (int) (TAIL * sorted.length);
    int size = Math.max(FEWEST_IN_BEND, Math.min(MOST_IN_BEND, (int) Math.sqrt(rowIds.length) / 2));
    return of(
        observed, between(sorted[tail], sorted[sorted.length - 1 - tail], size).withoutLine());
  }

  /** A constant gets columns of zeros, which the fit then refuses or drops. */
  private static Spline between(double from, double to, int size) {
    return Spline.of(from, to > from ? to : from + 1 + Math.abs(from), size);
  }

  private static SmoothBlock of(Column observed, Spline spline) {
    Moments moments = new Moments(spline.penalty().length);
    observed.values().forEach(value -> moments.add(spline.at(value)));
    return new SmoothBlock(
        observed.variable(), spline, moments.means(), observed.values().average().orElse(0));
  }

  private double[] columnsAt(double value) {
    return Matrices.difference(spline.at(value), centre);
  }

  @Override
  public DesignColumn product() {
    return new DesignColumn(List.of(new DesignColumn.Part(variable, DesignColumn.Part.NUMERIC)));
  }

  @Override
  public double[] roughness() {
    return spline.penalty();
  }

  @Override
  public Columns columns(Cohort observed) {
    return this;
  }

  @Override
  public void fill(Cohort data, int[] rowIds, Design design, int first) {
    Column column = data.column(variable.name());
    for (int i = 0; i < rowIds.length; i++) {
      System.arraycopy(
          columnsAt(column.scalar(rowIds[i])), 0, design.matrix()[i], first, centre.length);
    }
  }

  @Override
  public Columns fork() {
    return this;
  }

  /** The splines are in order of roughness, and of variance near 1 already. */
  @Override
  public double[][] components(Cohort observed) {
    return Matrices.diagonal(Matrices.filled(width(), 1));
  }

  @Override
  public List<DesignColumn.Part> scalars() {
    return List.of();
  }

  @Override
  public double[] atMeanCurves() {
    return columnsAt(mean);
  }

  @Override
  public double[] at(ToDoubleFunction<DesignColumn.Part> parts) {
    return columnsAt(parts.applyAsDouble(product().parts().get(0)));
  }

  @Override
  public Coefficient coefficient(Layout layout, int[] columns) {
    Grid grid = Grid.even(spline.from(), spline.to(), REPORTED_POINTS);
    return new Coefficient(
        name(),
        new Contrast(
            layout.order(),
            columns,
            Arrays.stream(grid.points()).mapToObj(this::columnsAt).toArray(double[][]::new),
            layout.basis().values()),
        variable.withGrid(grid),
        layout.response(),
        true);
  }
}
