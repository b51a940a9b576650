package io.fregmice.cohort;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One pattern of gaps.
 *
 * @param states a character for each variable: {@link #OBSERVED}, {@link #PARTLY} or {@link
 *     #MISSING}
 */
public record MissingPattern(String states, long subjects) {
  public static final char OBSERVED = '+';
  public static final char PARTLY = '~';
  public static final char MISSING = '.';

  /** Returns the patterns in some variables, the commonest first. */
  public static List<MissingPattern> of(Outline outline, List<String> names) {
    Map<String, Long> counts = new TreeMap<>();
    List<Missing> variables = names.stream().map(outline::missing).toList();
    for (int i = 0; i < outline.cohort().size(); i++) {
      StringBuilder states = new StringBuilder();
      for (Missing gaps : variables) {
        states.append(
            !gaps.incomplete().get(i) ? OBSERVED : gaps.wholly().get(i) ? MISSING : PARTLY);
      }
      counts.merge(states.toString(), 1L, Long::sum);
    }
    return counts.entrySet().stream()
        .map(entry -> new MissingPattern(entry.getKey(), entry.getValue()))
        .sorted(Comparator.comparingLong(pattern -> -pattern.subjects))
        .toList();
  }
}
