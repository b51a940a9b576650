package io.fregmice.app.report;

import io.fregmice.app.output.CohortResults;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.Variances;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A mixed model's variances, as the page draws them.
 *
 * @param t the points that are drawn; null for a scalar response
 * @param components each variance, as its mean over all points
 * @param shares each level's share of a row's variance at the points that are drawn
 */
record VarianceData(double @Nullable [] t, List<Mean> components, List<Share> shares) {
  record Mean(String group, String term, double variance) {}

  record Share(String group, double[] values) {}

  /** Returns null unless the model has random terms. */
  static @Nullable VarianceData of(CohortResults results) {
    if (results.methods().isEmpty() || results.layout().random().isEmpty()) {
      return null;
    }
    Variances variances = results.methods().get(0).goodness().variances();
    Grid grid = results.layout().response().grid();
    int[] points = Grid.thinned(grid.size(), MethodData.FUNCTION_POINTS);
    double[] total = new double[grid.size()];
    variances.parts().forEach(part -> Matrices.addScaled(total, 1, part.values()));
    return new VarianceData(
        grid.size() > 1 ? Matrices.entries(grid.points(), points) : null,
        variances.components().stream()
            .map(
                each ->
                    new Mean(each.group(), each.term(), Matrices.sum(each.values()) / grid.size()))
            .toList(),
        variances.parts().stream()
            .map(
                part ->
                    new Share(part.group(), Page.drawn(points, g -> part.values()[g] / total[g])))
            .toList());
  }
}
