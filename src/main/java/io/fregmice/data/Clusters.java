package io.fregmice.data;

import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The rows of each cluster, which is usually a subject.
 *
 * @param of each row's cluster
 * @param rows each cluster's rows, in the order of their visits
 * @param times each row's visit, in units of the usual gap; all 0 if visits are not numbered
 */
public record Clusters(int[] of, int[][] rows, double[] times) {
  public static Clusters of(Cohort cohort) {
    double[] visits = cohort.visits().length > 0 ? cohort.visits() : new double[cohort.size()];
    int[][] rows = gather(cohort.clusters(), Ordering.descending(Matrices.scaled(-1, visits)));
    double[] gaps =
        Arrays.stream(rows)
            .flatMapToDouble(
                own ->
                    IntStream.range(1, own.length)
                        .mapToDouble(j -> visits[own[j]] - visits[own[j - 1]]))
            .sorted()
            .toArray();
    double usual = gaps.length == 0 ? 0 : gaps[gaps.length / 2];
    int[][] byNumber = new int[cohort.clusterCount()][];
    Arrays.stream(rows).forEach(own -> byNumber[cohort.clusters()[own[0]]] = own);
    return new Clusters(
        cohort.clusters(), byNumber, Matrices.scaled(usual > 0 ? 1 / usual : 0, visits));
  }

  /** Returns the items that share each key, keeping their order. */
  private static int[][] gather(int[] keys, int[] items) {
    Map<Integer, IntStream.Builder> gathered = new LinkedHashMap<>();
    for (int item : items) {
      gathered.computeIfAbsent(keys[item], unused -> IntStream.builder()).add(item);
    }
    return gathered.values().stream()
        .map(builder -> builder.build().toArray())
        .toArray(int[][]::new);
  }

  /** Whether any cluster has several rows. */
  public boolean repeat() {
    return rows.length < of.length;
  }

  /** Returns all the rows of this row's cluster. */
  public int[] with(int row) {
    return rows[of[row]];
  }

  /** Returns the positions in a list of rows, gathered by cluster. */
  public int[][] together(int[] listed) {
    return gather(Ordering.pick(of, listed), Ordering.all(listed.length));
  }

  /** Returns the positions in a list of rows, in sets that have no cluster twice. */
  public int[][] apart(int[] listed) {
    int[] ranks = new int[listed.length];
    if (repeat()) {
      for (int[] positions : together(listed)) {
        IntStream.range(0, positions.length).forEach(rank -> ranks[positions[rank]] = rank);
      }
    }
    return gather(ranks, Ordering.all(listed.length));
  }
}
