package io.fregmice.app.input;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Merges times that differ only by rounding, as when some subjects' were saved in fewer digits. */
final class RoundedTimes {
  /**
   * Within this share of their size two times differ by binary rounding, and the shorter is the one
   * meant.
   */
  private static final double BINARY = 2e-7;

  private RoundedTimes() {}

  /**
   * Returns one time for each set of like ones, if that makes one grid for all.
   *
   * @param sorted the distinct times
   * @param fullest the most that any subject has
   */
  static Optional<double[]> merged(double[] sorted, int fullest) {
    double[] gaps =
        IntStream.range(1, sorted.length)
            .mapToDouble(j -> sorted[j] - sorted[j - 1])
            .sorted()
            .toArray();
    if (sorted.length <= fullest || fullest < 4) {
      return Optional.empty();
    }
    // One subject's times make at least so many gaps that are true steps.
    double step = gaps[gaps.length - fullest + 1];
    List<Double> merged = new ArrayList<>(List.of(sorted[0]));
    for (int j = 1; j < sorted.length; j++) {
      double last = merged.get(merged.size() - 1);
      if (sorted[j] - last > step / 4) {
        merged.add(sorted[j]);
        continue;
      }
      int coarse = Math.min(decimals(last), decimals(sorted[j]));
      boolean binary = sorted[j] - last <= BINARY * Math.max(Math.abs(last), step);
      if (!binary && sorted[j] - last > 0.51 * Math.pow(10, -coarse)) {
        return Optional.empty();
      }
      merged.set(merged.size() - 1, (decimals(last) == coarse) == binary ? last : sorted[j]);
    }
    return merged.size() < sorted.length && merged.size() <= 1.2 * fullest
        ? Optional.of(merged.stream().mapToDouble(time -> time).toArray())
        : Optional.empty();
  }

  private static int decimals(double time) {
    return Math.max(0, BigDecimal.valueOf(time).stripTrailingZeros().scale());
  }
}
