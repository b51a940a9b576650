package io.fregmice.design;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.Variable;
import io.fregmice.formula.DesignColumn;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * β(t) X(t): one column, whose value differs between the response's points.
 *
 * @param widest the point at which the curves vary most. It stands for all in leverages and degrees
 *     of freedom
 */
record ConcurrentBlock(Variable curve, double[] mean, int widest)
    implements TermBlock, TermBlock.Columns {
  static ConcurrentBlock of(Column observed) {
    return new ConcurrentBlock(
        observed.variable(),
        observed.meanCurve(),
        Ordering.descending(
            Arrays.stream(observed.moments().sds()).map(sd -> Double.isNaN(sd) ? 0 : sd).toArray())[
            0]);
  }

  @Override
  public DesignColumn product() {
    return new DesignColumn(List.of(new DesignColumn.Part(curve, DesignColumn.Part.NUMERIC)));
  }

  @Override
  public double[] roughness() {
    return new double[1];
  }

  @Override
  public Columns columns(Cohort observed) {
    return this;
  }

  @Override
  public void fill(Cohort data, int[] subjects, double[][] design, int first) {
    double[][] rows = data.column(curve.name()).rows();
    for (int i = 0; i < subjects.length; i++) {
      design[i][first] = rows[subjects[i]][widest];
    }
  }

  @Override
  public Optional<double[][]> alongResponse(Cohort data, int[] subjects) {
    return Optional.of(Matrices.rows(data.column(curve.name()).rows(), subjects));
  }

  @Override
  public Columns fork() {
    return this;
  }

  @Override
  public List<DesignColumn.Part> scalars() {
    return List.of();
  }

  @Override
  public double[] atMeanCurves() {
    return new double[] {1};
  }

  @Override
  public Optional<double[]> meanAlongResponse() {
    return Optional.of(mean);
  }

  @Override
  public Coefficient coefficient(Layout layout, int[] columns) {
    return new Coefficient(
        name(),
        new Contrast(layout.order(), columns, new double[][] {{1}}, layout.basis().values()),
        null,
        layout.response(),
        false);
  }
}
