package io.fregmice.model.term;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Limits;
import io.fregmice.model.formula.Formula;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Where a survival model's baseline hazards are estimated.
 *
 * @param strata the factors, each combination of whose levels has its own
 * @param times none for any other model, and where the strata are too many
 * @param starts each stratum's first event
 */
@SuppressWarnings("serial") // The list is serializable.
public record Baseline(List<Variable> strata, double[] times, double[] starts)
    implements Serializable {
  private static final int TIMES = 50;
  private static final int FEWEST_TIMES = 10;

  /** Over all strata. Their covariance is pooled with the coefficients'. */
  private static final int MOST_VALUES = 500;

  static Baseline of(Formula formula, Cohort cohort, boolean analysis) {
    List<Variable> strata =
        formula.strata(cohort, analysis).stream().map(cohort::variable).toList();
    Limits.check(
        (long)
            strata.stream()
                .mapToDouble(factor -> factor.levels().size())
                .reduce(1, (x, y) -> x * y),
        Limits.COMBINATIONS,
        "strata",
        "Use fewer, or coarser ones.");
    int count =
        strata.stream().mapToInt(factor -> factor.levels().size()).reduce(1, (x, y) -> x * y);
    double[] status = formula.status(cohort);
    int[] events = Tabulate.where(status.length, i -> status[i] == 1);
    Column response = cohort.column(formula.response());
    double[] all =
        Arrays.stream(events).mapToDouble(response::scalar).sorted().distinct().toArray();
    int wanted = Math.min(TIMES, MOST_VALUES / count);
    Baseline baseline =
        new Baseline(
            strata,
            wanted < FEWEST_TIMES
                ? new double[0]
                : Matrices.entries(all, Grid.thinned(all.length, wanted)),
            Matrices.filled(count, Double.POSITIVE_INFINITY));
    int[] known =
        Arrays.stream(events)
            .filter(
                i -> strata.stream().noneMatch(factor -> cohort.column(factor.name()).hasGap(i)))
            .toArray();
    int[] own = baseline.strataOf(cohort, known);
    IntStream.range(0, known.length)
        .forEach(
            i ->
                baseline.starts[own[i]] =
                    Math.min(baseline.starts[own[i]], response.scalar(known[i])));
    return baseline;
  }

  /** Returns the number of strata. */
  public int count() {
    return starts.length;
  }

  /** Returns the stratum that has these levels. */
  public int stratumAt(ToDoubleFunction<Variable> levels) {
    int stratum = 0;
    for (Variable factor : strata) {
      // A binary factor's mean stands for its commoner level.
      stratum = stratum * factor.levels().size() + (int) Math.rint(levels.applyAsDouble(factor));
    }
    return stratum;
  }

  public int[] strataOf(Cohort data, int[] rowIds) {
    return Arrays.stream(rowIds)
        .map(row -> stratumAt(factor -> data.column(factor.name()).scalar(row)))
        .toArray();
  }

  /** Returns what is added to a stratum's log Λ: −∞ at the times before its first event. */
  public double[] offsets(int stratum) {
    return Arrays.stream(times)
        .map(time -> time < starts[stratum] ? Double.NEGATIVE_INFINITY : 0)
        .toArray();
  }
}
