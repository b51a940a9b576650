package io.fregmice.regress;

import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sums of Cox's partial likelihood at given coefficients, with Efron's handling of ties: the
 * l-th of d tied events sees the others at risk with weight 1 − l/d. After the sort, the work is
 * linear in the rows.
 */
final class RiskSets {
  /** One event's risk set: its time, the sum of its risks, and its mean design row. */
  record RiskSet(double time, double risk, double[] mean) {}

  final List<RiskSet> sets = new ArrayList<>();

  /** Each row's count × e^η. */
  final double[] risks;

  /** For each row, Σ weight/risk and Σ weight × mean/risk over the sets that it is in. */
  final double[] hazards;

  final double[][] weightedMeans;

  /** For each row with the event, the mean over its tied sets of their means. */
  final double[][] eventMeans;

  final double deviance;

  /** The largest η, which is taken off all so that no risk overflows. */
  final double top;

  /** Takes the rows in groups of equal time, from the earliest on. */
  RiskSets(Sample sample, int[][] ties, double[] coefficients) {
    double[][] design = sample.design();
    double[] eta = Matrices.times(design, coefficients);
    if (sample.offsets().length > 0) {
      Matrices.addScaled(eta, 1, Matrices.column(sample.offsets(), 0));
    }
    top = Arrays.stream(eta).max().orElse(0);
    risks =
        IntStream.range(0, eta.length)
            .mapToDouble(i -> sample.counts()[i] * Math.exp(eta[i] - top))
            .toArray();
    List<List<RiskSet>> byTime = new ArrayList<>(Collections.nCopies(ties.length, List.of()));
    double atRisk = 0;
    double[] sum = new double[coefficients.length];
    double logLikelihood = 0;
    for (int j = ties.length - 1; j >= 0; j--) {
      double events = 0;
      double dying = 0;
      double[] dyingSum = new double[sum.length];
      for (int i : ties[j]) {
        atRisk += risks[i];
        Matrices.addScaled(sum, risks[i], design[i]);
        if (sample.responses()[i][1] == 1) {
          events += sample.counts()[i];
          dying += risks[i];
          Matrices.addScaled(dyingSum, risks[i], design[i]);
          logLikelihood += sample.counts()[i] * (eta[i] - top);
        }
      }
      List<RiskSet> own = new ArrayList<>();
      for (int l = 0; l < events; l++) {
        double risk = atRisk - l / events * dying;
        double[] mean = Matrices.scaled(1 / risk, sum);
        Matrices.addScaled(mean, -l / events / risk, dyingSum);
        own.add(new RiskSet(sample.responses()[ties[j][0]][0], risk, mean));
        logLikelihood -= Math.log(risk);
      }
      byTime.set(j, own);
    }
    deviance = -2 * logLikelihood;
    hazards = new double[eta.length];
    weightedMeans = new double[eta.length][];
    eventMeans = new double[eta.length][];
    accumulate(sample, ties, byTime);
  }

  private void accumulate(Sample sample, int[][] ties, List<List<RiskSet>> byTime) {
    double hazard = 0;
    double[] weighted = new double[sample.design()[0].length];
    for (int j = 0; j < ties.length; j++) {
      List<RiskSet> own = byTime.get(j);
      double ownHazard = hazard;
      double[] ownWeighted = weighted.clone();
      double[] mean = new double[weighted.length];
      weighted = own.isEmpty() ? weighted : weighted.clone();
      for (int l = 0; l < own.size(); l++) {
        RiskSet set = own.get(l);
        double share = 1 - (double) l / own.size();
        hazard += 1 / set.risk;
        ownHazard += share / set.risk;
        Matrices.addScaled(weighted, 1 / set.risk, set.mean);
        Matrices.addScaled(ownWeighted, share / set.risk, set.mean);
        Matrices.addScaled(mean, 1.0 / own.size(), set.mean);
      }
      for (int i : ties[j]) {
        boolean event = sample.responses()[i][1] == 1;
        hazards[i] = event ? ownHazard : hazard;
        weightedMeans[i] = event ? ownWeighted : weighted;
        eventMeans[i] = mean;
      }
      sets.addAll(own);
    }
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

  /** Returns each row's part of the score. */
  double[][] scores(Sample sample) {
    double[][] scores = new double[risks.length][];
    for (int i = 0; i < scores.length; i++) {
      double event = sample.counts()[i] * sample.responses()[i][1];
      scores[i] = Matrices.scaled(event - risks[i] * hazards[i], sample.design()[i]);
      Matrices.addScaled(scores[i], -event, eventMeans[i]);
      Matrices.addScaled(scores[i], risks[i], weightedMeans[i]);
    }
    return scores;
  }

  /** Returns the sum of the sets' covariances of the design. */
  double[][] information(Sample sample) {
    double[][] information =
        Matrices.gram(
            sample.design(),
            IntStream.range(0, risks.length).mapToDouble(i -> risks[i] * hazards[i]).toArray());
    if (!sets.isEmpty()) {
      Matrices.addScaled(
          information,
          -1,
          Matrices.gram(sets.stream().map(RiskSet::mean).toArray(double[][]::new)));
    }
    return information;
  }
}
