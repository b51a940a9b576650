package io.fregmice.model.term;

import static java.util.Objects.requireNonNull;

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
import java.util.stream.Stream;

/**
 * Where a survival model's baseline hazards are estimated.
 *
 * @param strata the factors, each combination of whose levels has its own
 * @param times none for any other model, and where the strata are too many
 * @param starts each stratum's first event
 * @param entries the time at which each stratum's first row comes to be at risk
 * @param ends the time at which its last row leaves
 */
@SuppressWarnings("serial") // The list is serializable.
public record Baseline(
    List<Variable> strata, double[] times, double[] starts, double[] entries, double[] ends)
    implements Serializable {
  private static final int TIMES = 50;
  private static final int FEWEST_TIMES = 10;

  /** A stratum may lack so large a share of the times at either end, as it will by chance. */
  private static final double UNSEEN = 0.1;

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
            Matrices.filled(count, Double.POSITIVE_INFINITY),
            Matrices.filled(count, Double.POSITIVE_INFINITY),
            Matrices.filled(count, Double.NEGATIVE_INFINITY));
    int[] known =
        all.length == 0
            ? new int[0]
            : cohort.completeCases(
                Stream.concat(strata.stream().map(Variable::name), Stream.of(response.name()))
                    .toList());
    int[] own = baseline.strataOf(cohort, known);
    double[] entries =
        all.length == 0
            ? all
            : requireNonNull(formula.calls().get(formula.response())).entries(cohort, known);
    for (int i = 0; i < known.length; i++) {
      double exit = response.scalar(known[i]);
      if (status[known[i]] == 1) {
        baseline.starts[own[i]] = Math.min(baseline.starts[own[i]], exit);
      }
      if (entries[i] < baseline.entries[own[i]]) {
        baseline.entries[own[i]] = entries[i];
      }
      baseline.ends[own[i]] = Math.max(baseline.ends[own[i]], exit);
    }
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

  /**
   * Returns the {@link #offsets} with NaN where a stratum's survival cannot be compared with the
   * others': well past its follow-up, or throughout if it has no event or comes to be at risk late.
   */
  public double[] comparable(int stratum) {
    double[] offsets = offsets(stratum);
    boolean late =
        Arrays.stream(times).filter(time -> time <= entries[stratum]).count()
            > UNSEEN * times.length;
    int[] past = Tabulate.where(times.length, g -> times[g] > ends[stratum]);
    if (late || Double.isInfinite(starts[stratum])) {
      Arrays.fill(offsets, Double.NaN);
    } else if (past.length > UNSEEN * times.length) {
      Arrays.stream(past).forEach(g -> offsets[g] = Double.NaN);
    }
    return offsets;
  }
}
