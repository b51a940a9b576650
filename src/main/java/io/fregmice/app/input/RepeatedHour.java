package io.fregmice.app.input;

import java.util.List;

/**
 * Tells the hour that a clock shows twice, when it goes back in autumn, from rows that are
 * duplicates.
 */
final class RepeatedHour {
  private static final double HOUR = 3_600_000;
  private static final double HALF_YEAR = 180 * 24 * HOUR;

  /** Clocks go back between these hours of the night. */
  private static final double FROM = 22;

  private static final double TO = 4;

  private RepeatedHour() {}

  /**
   * Takes the timestamps of one subject that occur again, in milliseconds on the clock, latest
   * first.
   */
  static boolean explains(List<Double> repeats) {
    double start = Double.POSITIVE_INFINITY;
    for (int j = 0; j < repeats.size(); j++) {
      double time = repeats.get(j);
      double hour = time / HOUR % 24;
      start = start - time > HALF_YEAR ? time : start;
      if (time < HALF_YEAR
          || (hour >= TO && hour < FROM)
          || start - time >= HOUR
          || (j > 0 && time == repeats.get(j - 1))) {
        return false;
      }
    }
    return true;
  }
}
