package io.fregmice.study.pilot;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Layout;
import io.fregmice.predict.Training;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Survival times from Breslow's baseline, censored as the pilot's were (Davison and Hinkley 1997,
 * algorithm 7.3). A censored row keeps its time of censoring. A row with an event gets a later one.
 *
 * @param scores the linear predictors, by imputation and row
 * @param strata likewise
 * @param events each stratum's cumulative hazard
 * @param censoring the cumulative hazard of being censored
 */
record SurvivalMargin(
    double[][] scores,
    int[][] strata,
    double[] entries,
    double[] exits,
    double[] status,
    Hazard[] events,
    Hazard censoring)
    implements ResponseMargin {
  /** A cumulative hazard, at the times of its steps. */
  record Hazard(double[] times, double[] totals) implements Serializable {
    /**
     * Each step is the weight that fails then, over the risk of the rows that have entered and not
     * left.
     */
    static Hazard of(double[] entries, double[] exits, double[] failing, double[] risks) {
      double[] times =
          Arrays.stream(Tabulate.where(exits.length, i -> failing[i] > 0))
              .mapToDouble(i -> exits[i])
              .sorted()
              .distinct()
              .toArray();
      double[] steps = new double[times.length];
      double[] atRisk = new double[times.length + 1];
      for (int i = 0; i < exits.length; i++) {
        atRisk[Ordering.firstNotBelow(times, Math.nextUp(entries[i]))] += risks[i];
        atRisk[Ordering.firstNotBelow(times, Math.nextUp(exits[i]))] -= risks[i];
        if (failing[i] > 0) {
          steps[Ordering.firstNotBelow(times, exits[i])] += failing[i];
        }
      }
      Arrays.parallelPrefix(atRisk, Double::sum);
      Arrays.setAll(steps, j -> steps[j] / atRisk[j]);
      for (int j = 1; j < steps.length; j++) {
        steps[j] += steps[j - 1];
      }
      return new Hazard(times, steps);
    }

    double at(double time) {
      int passed = Ordering.firstNotBelow(times, Math.nextUp(time));
      return passed == 0 ? 0 : totals[passed - 1];
    }

    /** Returns when so much hazard has built up after a time; infinity if it never does. */
    double after(double time, double hazard) {
      int step = Ordering.firstNotBelow(totals, Math.nextUp(at(time) + hazard));
      return step < times.length ? times[step] : Double.POSITIVE_INFINITY;
    }
  }

  /** Takes the linear predictors that were fitted, and those that are true. */
  static SurvivalMargin of(Training training, double[][] fitted, double[][] scores) {
    Layout layout = training.layout();
    Cohort data = training.sample().completed().get(0);
    int[] all = Ordering.all(data.size());
    Formula formula = layout.model().formula();
    double[] entries = requireNonNull(formula.calls().get(formula.response())).entries(data, all);
    double[] exits = Matrices.column(data.column(formula.response()).rows(), 0);
    double[] status = formula.status(data);
    double[] weights = data.structure().weights();
    int[][] strata =
        training.sample().completed().stream()
            .map(version -> layout.baseline().strataOf(version, all))
            .toArray(int[][]::new);
    Hazard[] events =
        IntStream.range(0, layout.baseline().count())
            .mapToObj(
                stratum -> {
                  double[] own =
                      Tabulate.values(all, i -> strata[0][i] == stratum ? weights[i] : 0);
                  return Hazard.of(
                      entries,
                      exits,
                      Matrices.product(own, status),
                      Tabulate.values(all, i -> own[i] * Math.exp(fitted[0][i])));
                })
            .toArray(Hazard[]::new);
    return new SurvivalMargin(
        scores,
        strata,
        entries,
        exits,
        status,
        events,
        Hazard.of(
            entries, exits, Tabulate.values(all, i -> weights[i] * (1 - status[i])), weights));
  }

  @Override
  public double[] quantiles(int version, int row, double[] probabilities, Randomness random) {
    Hazard baseline = events[strata[version][row]];
    double event =
        baseline.after(entries[row], -Math.log(probabilities[0]) / Math.exp(scores[version][row]));
    double later = censoring.after(Math.nextDown(exits[row]), random.exponential());
    double end =
        status[row] != 1
            ? exits[row]
            : Double.isFinite(later)
                ? later
                : Math.max(exits[row], Math.max(last(baseline), last(censoring)));
    return event <= end ? new double[] {event, 1} : new double[] {end, 0};
  }

  private static double last(Hazard hazard) {
    return hazard.times.length == 0
        ? Double.NEGATIVE_INFINITY
        : hazard.times[hazard.times.length - 1];
  }

  /** Returns the martingale residual. */
  @Override
  public double[] residuals(int version, int row, double[] response) {
    Hazard baseline = events[strata[version][row]];
    return new double[] {
      response[1]
          - Math.exp(scores[version][row]) * (baseline.at(response[0]) - baseline.at(entries[row]))
    };
  }
}
