package io.fregmice.cohort;

import io.fregmice.math.linear.Ordering;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One level of a cohort, such as its sites.
 *
 * @param name lme4's: the column, or {@code session:mouse} for sessions within mice
 * @param unitOf each row's unit, numbered from 0 in order of appearance
 * @param variables those that have one value in each unit
 */
@SuppressWarnings("serial") // The set is serializable.
public record Grouping(String name, int[] unitOf, int units, Set<String> variables)
    implements Serializable {
  /** Fewer units than this are too few for their own spread to be estimated well. */
  private static final int FEW = 20;

  /** Returns the level in which rows of equal label are one unit. */
  public static Grouping of(String name, List<?> labels) {
    Map<Object, Integer> numbers = new HashMap<>();
    int[] unitOf =
        labels.stream()
            .mapToInt(label -> numbers.computeIfAbsent(label, unused -> numbers.size()))
            .toArray();
    return new Grouping(name, unitOf, numbers.size(), Set.of());
  }

  public static Grouping of(String name, int[] labels) {
    return of(name, Arrays.stream(labels).boxed().toList());
  }

  public Grouping select(int[] rows) {
    return of(name, Ordering.pick(unitOf, rows)).owning(variables);
  }

  Grouping owning(Set<String> names) {
    return new Grouping(name, unitOf, units, Set.copyOf(names));
  }

  /** Whether each unit of another level lies within one of its own. */
  public boolean contains(Grouping inner) {
    return firstSplit(inner) < 0;
  }

  /**
   * Returns the first row at which a unit of another level turns up in a second of its own, or −1.
   */
  int firstSplit(Grouping inner) {
    int[] outer = new int[inner.units];
    Arrays.fill(outer, -1);
    for (int row = 0; row < unitOf.length; row++) {
      int unit = inner.unitOf[row];
      if (outer[unit] >= 0 && outer[unit] != unitOf[row]) {
        return row;
      }
      outer[unit] = unitOf[row];
    }
    return -1;
  }

  public boolean isFew() {
    return units < FEW;
  }

  /** Whether the two split the rows alike. */
  public boolean sameAs(Grouping other) {
    return Arrays.equals(unitOf, other.unitOf);
  }

  /** Returns each unit's rows. */
  public int[][] members() {
    int[] sizes = new int[units];
    Arrays.stream(unitOf).forEach(unit -> sizes[unit]++);
    int[][] members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int row = unitOf.length - 1; row >= 0; row--) {
      members[unitOf[row]][--sizes[unitOf[row]]] = row;
    }
    return members;
  }
}
