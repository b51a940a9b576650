package io.fregmice.app.report;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.output.CohortResults;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Gaps;
import io.fregmice.impute.latent.covariance.SparseRow;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A few subjects' points of a sparse curve, with the mean and SD of their imputed curves. */
record SparseData(String variable, double[] t, List<Subject> subjects) {
  private static final int SUBJECTS = 8;

  record Subject(double[] times, double[] values, double[] mean, double[] sd) {}

  static List<SparseData> of(CohortResults results) {
    return results.plans().stream()
        .filter(plan -> plan.choices().sparse() && results.samples().size() > 1)
        .map(plan -> plan.layout().response().name())
        .distinct()
        .map(
            name ->
                of(
                    results.sample().column(name),
                    results.samples().stream()
                        .map(sample -> requireNonNull(sample.get(name)))
                        .toList()))
        .toList();
  }

  private static SparseData of(Column column, List<double[][]> drawn) {
    int[] incomplete = column.incomplete();
    int[] sampled = CohortResults.sampled(incomplete.length, true);
    double[] grid = column.variable().grid().points();
    List<Subject> subjects = new ArrayList<>();
    int[] points = Thinning.points(column, SUBJECTS);
    for (int j = 0; j < sampled.length && subjects.size() < SUBJECTS; j++) {
      double[] row = column.rows()[incomplete[sampled[j]]];
      SparseRow own = SparseRow.of(row, row);
      Moments moments = new Moments(row.length);
      for (double[][] rows : drawn) {
        moments.add(rows[j]);
      }
      // At an observed point the band has no width, which would only make it ragged.
      subjects.add(
          new Subject(
              Matrices.entries(grid, own.points()),
              Page.drawn(own.values()),
              Page.drawn(Matrices.entries(bridged(moments.means(), own), points)),
              Page.drawn(Matrices.entries(bridged(moments.sds(), own), points))));
    }
    return new SparseData(column.name(), Matrices.entries(grid, points), subjects);
  }

  private static double[] bridged(double[] values, SparseRow known) {
    Arrays.stream(known.points()).forEach(t -> values[t] = Double.NaN);
    return Gaps.bridged(values, new double[values.length]);
  }
}
