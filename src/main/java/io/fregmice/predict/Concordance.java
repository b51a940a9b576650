package io.fregmice.predict;

import io.fregmice.math.linear.Ordering;
import java.util.Arrays;

/**
 * Harrell's share of pairs in which the row with the event has the higher score, ties counting
 * half. An event is paired with each row that is at risk then, and has no event at that time. Where
 * all times are equal this is the area under the ROC curve.
 */
final class Concordance {
  private double agreeing;
  private double all;

  /**
   * Takes in the pairs within one set of rows. It goes back in time, with the weight at risk by
   * score.
   */
  void add(double[] entries, double[] exits, double[] status, double[] scores, double[] weights) {
    double[] sorted = scores.clone();
    Arrays.sort(sorted);
    int[] ranks =
        Arrays.stream(scores).mapToInt(score -> Ordering.firstNotBelow(sorted, score)).toArray();
    double[] tree = new double[scores.length + 1];
    int[] byExit = Ordering.descending(exits);
    int[] byEntry = Ordering.descending(entries);
    for (int from = 0, left = 0; from < byExit.length; ) {
      double time = exits[byExit[from]];
      int to = from;
      while (to < byExit.length && exits[byExit[to]] == time) {
        to++;
      }
      int[] tied = Arrays.copyOfRange(byExit, from, to);
      Arrays.stream(tied)
          .filter(row -> status[row] != 1)
          .forEach(row -> put(tree, ranks[row], weights[row]));
      for (; left < byEntry.length && entries[byEntry[left]] >= time; left++) {
        put(tree, ranks[byEntry[left]], -weights[byEntry[left]]);
      }
      int[] events = Arrays.stream(tied).filter(row -> status[row] == 1).toArray();
      for (int row : events) {
        agreeing += weights[row] * (below(tree, ranks[row]) + below(tree, ranks[row] + 1)) / 2;
        all += weights[row] * below(tree, scores.length);
      }
      Arrays.stream(events).forEach(row -> put(tree, ranks[row], weights[row]));
      from = to;
    }
  }

  /** Fenwick's (1994) tree of partial sums. */
  private static void put(double[] tree, int rank, double weight) {
    for (int j = rank + 1; j < tree.length; j += j & -j) {
      tree[j] += weight;
    }
  }

  private static double below(double[] tree, int rank) {
    double sum = 0;
    for (int j = rank; j > 0; j -= j & -j) {
      sum += tree[j];
    }
    return sum;
  }

  double share() {
    return agreeing / all;
  }
}
