package io.fregmice.draw;

import io.fregmice.data.Randomness;
import io.fregmice.linalg.Matrices;
import io.fregmice.linalg.Ordering;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Resamples subjects by whole clusters. A few clusters give only a few different samples, so then
 * the rows within each are resampled too.
 */
public final class Bootstrap {
  public static final int FEW_CLUSTERS = 5;

  private final int[] subjects;
  private final int[] clusterOf;
  private final int clusterCount;

  /**
   * One resample.
   *
   * @param subjects those drawn, each once
   * @param counts how often each was drawn
   * @param leftOut those not drawn
   */
  public record Resample(int[] subjects, double[] counts, int[] leftOut) {
    /** Returns all who could have been drawn, in order. */
    public int[] population() {
      return IntStream.concat(Arrays.stream(subjects), Arrays.stream(leftOut)).sorted().toArray();
    }

    /** Returns the resample of those who pass a test. */
    public Resample among(IntPredicate kept) {
      int[] places =
          IntStream.range(0, subjects.length).filter(j -> kept.test(subjects[j])).toArray();
      return new Resample(
          Ordering.pick(subjects, places),
          Matrices.entries(counts, places),
          Arrays.stream(leftOut).filter(kept).toArray());
    }

    /** Returns how often each of so many subjects was drawn. */
    public double[] countsOfAll(int size) {
      double[] all = new double[size];
      for (int j = 0; j < subjects.length; j++) {
        all[subjects[j]] = counts[j];
      }
      return all;
    }
  }

  public Bootstrap(int[] subjects, int[] clusters) {
    this.subjects = subjects;
    Map<Integer, Integer> numbers = new HashMap<>();
    clusterOf =
        Arrays.stream(subjects)
            .map(i -> numbers.computeIfAbsent(clusters[i], unused -> numbers.size()))
            .toArray();
    clusterCount = numbers.size();
  }

  public int clusterCount() {
    return clusterCount;
  }

  public Resample draw(Randomness random) {
    int[] times = new int[clusterCount];
    for (int draw = 0; draw < clusterCount; draw++) {
      times[random.below(clusterCount)]++;
    }
    double[] each =
        clusterCount < FEW_CLUSTERS
            ? withinClusters(times, random)
            : Arrays.stream(clusterOf).mapToDouble(cluster -> times[cluster]).toArray();
    int[] drawn = new int[subjects.length];
    int[] leftOut = new int[subjects.length];
    double[] counts = new double[subjects.length];
    int distinct = 0;
    for (int i = 0; i < subjects.length; i++) {
      drawn[distinct] = subjects[i];
      leftOut[i - distinct] = subjects[i];
      counts[distinct] = each[i];
      distinct += each[i] > 0 ? 1 : 0;
    }
    return new Resample(
        Arrays.copyOf(drawn, distinct),
        Arrays.copyOf(counts, distinct),
        Arrays.copyOf(leftOut, subjects.length - distinct));
  }

  private double[] withinClusters(int[] times, Randomness random) {
    double[] each = new double[subjects.length];
    for (int cluster = 0; cluster < clusterCount; cluster++) {
      int own = cluster;
      int[] rows = IntStream.range(0, subjects.length).filter(i -> clusterOf[i] == own).toArray();
      for (int draw = 0; draw < times[cluster] * rows.length; draw++) {
        each[rows[random.below(rows.length)]]++;
      }
    }
    return each;
  }
}
