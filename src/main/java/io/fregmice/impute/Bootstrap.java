package io.fregmice.impute;

import io.fregmice.data.Randomness;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Resamples the subjects in whom a variable is observed, by whole clusters. */
final class Bootstrap {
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
  record Resample(int[] subjects, double[] counts, int[] leftOut) {}

  Bootstrap(int[] subjects, int[] clusters) {
    this.subjects = subjects;
    Map<Integer, Integer> numbers = new HashMap<>();
    clusterOf =
        Arrays.stream(subjects)
            .map(i -> numbers.computeIfAbsent(clusters[i], unused -> numbers.size()))
            .toArray();
    clusterCount = numbers.size();
  }

  Resample draw(Randomness random) {
    int[] times = new int[clusterCount];
    for (int draw = 0; draw < clusterCount; draw++) {
      times[random.below(clusterCount)]++;
    }
    int[] drawn = new int[subjects.length];
    int[] leftOut = new int[subjects.length];
    double[] counts = new double[subjects.length];
    int distinct = 0;
    for (int i = 0; i < subjects.length; i++) {
      drawn[distinct] = subjects[i];
      leftOut[i - distinct] = subjects[i];
      counts[distinct] = times[clusterOf[i]];
      distinct += times[clusterOf[i]] > 0 ? 1 : 0;
    }
    return new Resample(
        Arrays.copyOf(drawn, distinct),
        Arrays.copyOf(counts, distinct),
        Arrays.copyOf(leftOut, subjects.length - distinct));
  }
}
