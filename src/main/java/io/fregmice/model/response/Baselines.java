package io.fregmice.model.response;

import static java.util.Objects.requireNonNull;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.model.likelihood.FollowUp;
import io.fregmice.model.likelihood.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The baseline hazards of a sample's strata. */
final class Baselines {
  /** The log Λ of a stratum without events. */
  private static final double NEVER = -40;

  private Baselines() {}

  /** Returns log Λ at some times, stratum after stratum. Given b, the strata are independent. */
  static ResponseModel.Extras logHazards(
      Sample sample, double[] coefficients, double[] times, int strata) {
    int size = strata * times.length;
    double[] values = Matrices.filled(size, NEVER);
    double[][] slopes = new double[size][coefficients.length];
    double[][] covariance = new double[size][size];
    List<Map.Entry<int[], ResponseModel.Extras>> parts = new ArrayList<>();
    for (int[] rows : sample.followUp().strata()) {
      RiskSets sets = RiskSets.of(sample.select(rows), coefficients);
      if (!sets.sets.isEmpty()) {
        ResponseModel.Extras own = sets.logHazard(times);
        int first = sample.followUp().stratum()[rows[0]] * times.length;
        for (int g = 0; g < times.length; g++) {
          values[first + g] = own.values()[g];
          slopes[first + g] = own.slopes()[g];
          System.arraycopy(own.covariance()[g], 0, covariance[first + g], first, times.length);
        }
        parts.add(Map.entry(rows, own));
      }
    }
    return new ResponseModel.Extras(
        values,
        slopes,
        covariance,
        () -> {
          double[][] all = new double[sample.counts().length][size];
          parts.forEach(
              part -> {
                int[] rows = part.getKey();
                double[][] own = part.getValue().influences().get();
                for (int i = 0; i < rows.length; i++) {
                  System.arraycopy(
                      own[i],
                      0,
                      all[rows[i]],
                      sample.followUp().stratum()[rows[i]] * times.length,
                      times.length);
                }
              });
          return all;
        });
  }

  /**
   * Returns the hazard that each row ran while it was at risk, by Breslow's estimate from all rows.
   */
  static double[] whileAtRisk(double[] times, FollowUp followUp, double[] risks) {
    double[] hazards = new double[times.length];
    for (int[] rows : followUp.strata()) {
      int[] latestFirst = Ordering.pick(rows, Ordering.descending(Matrices.entries(times, rows)));
      int[] entering =
          Ordering.pick(rows, Ordering.descending(Matrices.entries(followUp.entry(), rows)));
      NavigableMap<Double, Double> steps = new TreeMap<>(Map.of(Double.NEGATIVE_INFINITY, 0.0));
      double atRisk = 0;
      double events = 0;
      for (int j = 0, left = 0; j < rows.length; j++) {
        int i = latestFirst[j];
        for (; left < rows.length && followUp.entry()[entering[left]] >= times[i]; left++) {
          atRisk = Math.max(0, atRisk - risks[entering[left]]);
        }
        atRisk += risks[i];
        events += followUp.status()[i];
        if (j == rows.length - 1 || times[latestFirst[j + 1]] != times[i]) {
          steps.put(times[i], events / (atRisk + Double.MIN_NORMAL));
          events = 0;
        }
      }
      double[] cumulative = {0};
      steps.replaceAll((time, step) -> cumulative[0] += step);
      for (int i : rows) {
        hazards[i] =
            requireNonNull(steps.get(times[i]))
                - requireNonNull(steps.floorEntry(followUp.entry()[i])).getValue();
      }
    }
    return hazards;
  }
}
