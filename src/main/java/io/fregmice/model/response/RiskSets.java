package io.fregmice.model.response;

import io.fregmice.math.linear.LogProduct;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.likelihood.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The sums of Cox's partial likelihood at given coefficients, with Efron's handling of ties: the
 * l-th of d tied events sees the others at risk with weight 1 − l/d. After the sort, the work is
 * linear in the rows. They are one stratum's, and each is at risk after its entry and up to its
 * time.
 */
final class RiskSets {
  /**
   * One event's risk set.
   *
   * @param risk the sum of its rows' risks
   * @param share the weight in it of the rows with a tied event
   * @param mean its design rows' mean, weighted by risk
   * @param weight the mean sampling weight of the tied events
   */
  record RiskSet(double time, double risk, double share, double[] mean, double weight) {
    /** Returns its step in the cumulative hazard. */
    double step() {
      return weight / risk;
    }
  }

  /** From the earliest on. */
  final List<RiskSet> sets = new ArrayList<>();

  /** Each row's weight × e^η. */
  final double[] risks;

  /** For each row, Σ weight/risk over the sets that it is in. */
  final double[] hazards;

  final double deviance;

  /** The largest η, which is taken off all so that no risk overflows. */
  final double top;

  private final Sample sample;
  private final int[][] ties;

  /** For each row, the number of sets that came before it entered. */
  private final int[] before;

  static RiskSets of(Sample sample, double[] coefficients) {
    return new RiskSets(sample, ties(sample), coefficients);
  }

  /** Takes the rows in groups of equal time, from the earliest on. */
  RiskSets(Sample sample, int[][] ties, double[] coefficients) {
    this.sample = sample;
    this.ties = ties;
    double[][] design = sample.matrix();
    double[] eta = Matrices.times(design, coefficients);
    Arrays.setAll(eta, i -> eta[i] + sample.offset(i, 0));
    top = Arrays.stream(eta).max().orElse(0);
    risks = new double[eta.length];
    double atRisk = 0;
    double[] sum = new double[coefficients.length];
    double logLikelihood = 0;
    LogProduct denominators = new LogProduct();
    int[] late = Tabulate.where(eta.length, i -> entry(i) > Double.NEGATIVE_INFINITY);
    int[] latestFirst =
        Ordering.pick(late, Ordering.descending(Matrices.entries(sample.followUp().entry(), late)));
    for (int j = ties.length - 1, left = 0, present = 0; j >= 0; j--) {
      for (; left < latestFirst.length && !hasEntered(latestFirst[left], time(j)); left++) {
        int i = latestFirst[left];
        atRisk -= risks[i];
        Matrices.addScaled(sum, -risks[i], design[i]);
        if (--present == 0) {
          // Rounding must not outlast the rows that left it.
          atRisk = 0;
          Arrays.fill(sum, 0);
        }
      }
      present += ties[j].length;
      double events = 0;
      double weight = 0;
      for (int i : ties[j]) {
        risks[i] = sample.weights()[i] * Math.exp(eta[i] - top);
        atRisk += risks[i];
        Matrices.addScaled(sum, risks[i], design[i]);
        events += events(i);
        weight += weighted(i);
        logLikelihood += weighted(i) * (eta[i] - top);
      }
      double dying = 0;
      double[] dyingSum = events > 1 ? new double[sum.length] : sum;
      for (int k = 0; events > 1 && k < ties[j].length; k++) {
        int i = ties[j][k];
        dying += sample.status()[i] * risks[i];
        Matrices.addScaled(dyingSum, sample.status()[i] * risks[i], design[i]);
      }
      for (int l = (int) events - 1; l >= 0; l--) {
        double risk = atRisk - l / events * dying;
        double[] mean = Matrices.scaled(1 / risk, sum);
        if (l > 0) {
          Matrices.addScaled(mean, -l / events / risk, dyingSum);
        }
        sets.add(
            new RiskSet(
                sample.responses()[ties[j][0]][0], risk, 1 - l / events, mean, weight / events));
        if (weight == events) {
          denominators.multiply(risk);
        } else {
          logLikelihood -= weight / events * Math.log(risk);
        }
      }
    }
    Collections.reverse(sets);
    deviance = -2 * (logLikelihood - denominators.log());
    hazards = new double[eta.length];
    before = new int[eta.length];
    for (int k = latestFirst.length - 1, passed = 0; k >= 0; k--) {
      while (passed < sets.size() && !hasEntered(latestFirst[k], sets.get(passed).time)) {
        passed++;
      }
      before[latestFirst[k]] = passed;
    }
    double[] cumulative = new double[sets.size() + 1];
    double hazard = 0;
    for (int j = 0, next = 0; j < ties.length; j++) {
      double own = hazard;
      for (int end = end(j, next); next < end; next++) {
        hazard += sets.get(next).step();
        cumulative[next + 1] = hazard;
        own += sets.get(next).share * sets.get(next).step();
      }
      for (int i : ties[j]) {
        hazards[i] = (events(i) > 0 ? own : hazard) - cumulative[before[i]];
      }
    }
  }

  private double time(int group) {
    return sample.responses()[ties[group][0]][0];
  }

  private double entry(int row) {
    return sample.followUp().entry()[row];
  }

  /** An entry that equals an earlier row's time but for rounding does not come before it. */
  private boolean hasEntered(int row, double time) {
    return time >= sample.responses()[row][0] || entry(row) < time - 1e-9 * Math.abs(time);
  }

  private double events(int row) {
    return sample.counts()[row] * sample.status()[row];
  }

  private double weighted(int row) {
    return sample.weights()[row] * sample.status()[row];
  }

  /** Returns where the sets of a group of rows end, given where they start. */
  private int end(int group, int start) {
    int end = start;
    for (int i : ties[group]) {
      end += (int) events(i);
    }
    return end;
  }

  /** Returns a sample's rows in groups of equal time, from the earliest on. */
  static int[][] ties(Sample sample) {
    double[] times = Matrices.column(sample.responses(), 0);
    int[] order = Ordering.descending(Matrices.scaled(-1, times));
    int[] starts =
        IntStream.rangeClosed(0, order.length)
            .filter(j -> j == 0 || j == order.length || times[order[j]] != times[order[j - 1]])
            .toArray();
    return IntStream.range(1, starts.length)
        .mapToObj(j -> Arrays.copyOfRange(order, starts[j - 1], starts[j]))
        .toArray(int[][]::new);
  }

  /** Returns for each row Σ weight × mean/risk over the sets that it is in. */
  double[][] weightedMeans() {
    double[][] byRow = new double[risks.length][];
    double[] sum = new double[sample.matrix()[0].length];
    double[][] sums = new double[sets.size() + 1][];
    for (int j = 0, next = 0; j < ties.length; j++) {
      int end = end(j, next);
      sum = end > next ? sum.clone() : sum;
      double[] own = end > next + 1 ? sum.clone() : sum;
      boolean tied = end > next + 1;
      for (; next < end; next++) {
        RiskSet set = sets.get(next);
        Matrices.addScaled(sum, set.step(), set.mean);
        if (tied) {
          Matrices.addScaled(own, set.share * set.step(), set.mean);
        }
      }
      sums[end] = sum;
      for (int i : ties[j]) {
        byRow[i] = events(i) > 0 ? own : sum;
        if (before[i] > 0) {
          byRow[i] = Matrices.difference(byRow[i], sums[before[i]]);
        }
      }
    }
    return byRow;
  }

  /** Returns the score, Σ (events − risk × hazard) x. */
  double[] score() {
    double[] residuals = Tabulate.values(risks.length, i -> weighted(i) - risks[i] * hazards[i]);
    return Matrices.combineRows(residuals, sample.matrix());
  }

  /** Returns each row's part of the score, in which x is measured from the means of its sets. */
  double[][] scores() {
    double[][] scores = weightedMeans();
    for (int j = 0, next = 0; j < ties.length; j++) {
      double[] mean = new double[scores[0].length];
      for (int start = next, end = end(j, next); next < end; next++) {
        Matrices.addScaled(mean, 1.0 / (end - start), sets.get(next).mean);
      }
      for (int i : ties[j]) {
        scores[i] = Matrices.scaled(risks[i], scores[i]);
        Matrices.addScaled(scores[i], weighted(i) - risks[i] * hazards[i], sample.matrix()[i]);
        Matrices.addScaled(scores[i], -weighted(i), mean);
      }
    }
    return scores;
  }

  double[][] means() {
    return sets.stream().map(RiskSet::mean).toArray(double[][]::new);
  }

  /** Returns the sum of the sets' covariances of the design. */
  double[][] information() {
    double[][] information =
        Matrices.gram(sample.matrix(), Tabulate.values(risks.length, i -> risks[i] * hazards[i]));
    if (!sets.isEmpty()) {
      Matrices.addScaled(
          information,
          -1,
          Matrices.gram(means(), sets.stream().mapToDouble(RiskSet::weight).toArray()));
    }
    return information;
  }

  /**
   * Returns log Λ at some times, where Λ is Σ 1/risk over the sets so far, and has the variance Σ
   * 1/risk².
   */
  ResponseModel.Extras logHazard(double[] times) {
    double[] hazard = new double[times.length];
    double[] variance = new double[times.length];
    double[][] slopes = new double[times.length][];
    double[] weighted = new double[sample.design().width()];
    for (int g = 0, next = 0; g < times.length; g++) {
      hazard[g] = hazard[Math.max(g - 1, 0)];
      variance[g] = variance[Math.max(g - 1, 0)];
      // Complete cases may lack the first event, and then take their own first.
      for (; next < sets.size() && (next == 0 || sets.get(next).time <= times[g]); next++) {
        RiskSet set = sets.get(next);
        hazard[g] += set.step();
        variance[g] += set.step() / set.risk;
        Matrices.addScaled(weighted, set.step(), set.mean);
      }
      slopes[g] = Matrices.scaled(-1 / hazard[g], weighted);
    }
    double[][] covariance =
        Tabulate.rows(
            times.length,
            g ->
                Tabulate.values(
                    times.length, h -> variance[Math.min(g, h)] / (hazard[g] * hazard[h])));
    return new ResponseModel.Extras(
        Arrays.stream(hazard).map(each -> Math.log(each) - top).toArray(),
        slopes,
        covariance,
        () -> influences(times, hazard));
  }

  /**
   * A row adds its event over the risk then, and takes its risk times Σ step/risk while it is at
   * risk (Lin 2000).
   */
  private double[][] influences(double[] times, double[] hazard) {
    double[][] influences = new double[risks.length][];
    NavigableMap<Double, Double> sums = new TreeMap<>(Map.of(Double.NEGATIVE_INFINITY, 0.0));
    sets.forEach(set -> sums.put(set.time, sums.lastEntry().getValue() + set.step() / set.risk));
    for (int j = 0, next = 0; j < ties.length; j++) {
      int end = end(j, next);
      double inverseRisk =
          sets.subList(next, end).stream().mapToDouble(set -> 1 / set.risk).average().orElse(0);
      // A tied event is in only a share of its own time's sets.
      double spared =
          sets.subList(next, end).stream()
              .mapToDouble(set -> (1 - set.share) * set.step() / set.risk)
              .sum();
      double time = time(j);
      for (int i : ties[j]) {
        influences[i] =
            Tabulate.values(
                times.length,
                g -> {
                  double until = Math.max(times[g], sets.get(0).time);
                  return ((time <= until
                              ? weighted(i) * inverseRisk + sample.status()[i] * risks[i] * spared
                              : 0)
                          - risks[i]
                              * (sums.floorEntry(Math.min(time, until)).getValue()
                                  - (before[i] == 0
                                      ? 0
                                      : sums.floorEntry(
                                              Math.min(sets.get(before[i] - 1).time, until))
                                          .getValue())))
                      / hazard[g];
                });
      }
      next = end;
    }
    return influences;
  }
}
