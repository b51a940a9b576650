package io.fregmice.app.report;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.output.CohortResults;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.response.Link;
import io.fregmice.model.term.Layout;
import io.fregmice.predict.Validation;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A cross-validation, as the page draws it.
 *
 * @param predicted with {@code observed}, some held-out values; none if those are not to be shown
 * @param groupPredicted with {@code groupObserved}, the means in tenths of the predictions. For
 *     survival they are log relative hazards, and logs of crude event rates relative to all rows'
 */
record ValidationData(
    int folds,
    int rows,
    List<Validation.Measure> measures,
    double[] predicted,
    double[] observed,
    double[] groupPredicted,
    double[] groupObserved) {
  private static final int DOTS = 1_000;
  private static final int GROUPS = 10;
  private static final int LEAST_GROUP = 10;

  static @Nullable ValidationData of(CohortResults results) {
    Validation validation = results.validation();
    if (validation == null) {
      return null;
    }
    Layout layout = results.layout();
    int points = validation.predicted()[0].length;
    double[] observed = Matrices.flatten(validation.observed());
    double[] predicted = Matrices.flatten(validation.predicted());
    int[] order =
        Arrays.stream(Ordering.descending(predicted))
            .filter(j -> !Double.isNaN(observed[j]))
            .toArray();
    boolean survival = layout.responseModel().hasBaseline();
    double[] exposures =
        survival ? timesAtRisk(results, validation.rows()) : Matrices.filled(observed.length, 1);
    Function<int[], double[]> means =
        cells -> {
          double[] weights = Tabulate.values(cells, j -> validation.weights()[j / points]);
          return new double[] {
            Matrices.dot(weights, Matrices.entries(predicted, cells)) / Matrices.sum(weights),
            Matrices.dot(weights, Matrices.entries(observed, cells))
                / Matrices.dot(weights, Matrices.entries(exposures, cells))
          };
        };
    int count = Math.max(1, Math.min(GROUPS, order.length / LEAST_GROUP));
    double[][] groups =
        Tabulate.rows(
            count,
            group ->
                means.apply(
                    Arrays.copyOfRange(
                        order,
                        (int) ((long) group * order.length / count),
                        (int) ((group + 1L) * order.length / count))));
    double rate = means.apply(order)[1];
    boolean shown =
        results.job().individuals()
            && layout.responseModel().hasResiduals()
            && layout.link() != Link.LOGIT;
    int[] dots = shown ? Ordering.pick(order, Grid.thinned(order.length, DOTS)) : new int[0];
    return new ValidationData(
        validation.folds().count(),
        validation.rows().length,
        validation.measures(),
        Page.drawn(dots, j -> predicted[j]),
        Page.drawn(dots, j -> observed[j]),
        Matrices.column(groups, 0),
        Tabulate.values(
            groups,
            group -> !survival ? group[1] : group[1] > 0 ? Math.log(group[1] / rate) : Double.NaN));
  }

  private static double[] timesAtRisk(CohortResults results, int[] rows) {
    String response = results.layout().response().name();
    double[] entries =
        requireNonNull(results.layout().model().formula().calls().get(response))
            .entries(results.sample(), rows);
    return Tabulate.values(
        rows.length,
        i -> results.sample().column(response).scalar(rows[i]) - Math.max(0, entries[i]));
  }
}
