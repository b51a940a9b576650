package io.fregmice.pipeline.shard;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Missing;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.model.formula.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Deals units to shards at random, within strata of their rarest level.
 *
 * <p>A level is spread evenly. But one or two subjects cannot show a level's effect, so a rare
 * level of a complete predictor goes to fewer shards. Every model conditions on that predictor, so
 * the choice is ignorable.
 */
final class Strata {
  /** The units that a shard has of a complete predictor's level, and of a group of by, if any. */
  private static final int OF_LEVEL = 25;

  private static final int OF_GROUP = 150;

  /**
   * The units that share a level.
   *
   * @param fewest the least that a shard may have, unless it has none; 0 if every shard needs some
   */
  record Stratum(String name, BitSet members, int fewest) {
    int units() {
      return members.cardinality();
    }
  }

  private final Grouping units;
  private final List<Stratum> strata = new ArrayList<>();

  Strata(Outline outline, Formula formula, List<String> by, Grouping units) {
    this.units = units;
    Cohort cohort = outline.cohort();
    List<String> response = formula.sources(List.of(formula.response()));
    cohort
        .groups(by)
        .forEach((label, rows) -> add(label, Arrays.stream(rows), by.isEmpty() ? 1 : OF_GROUP));
    for (Column column : cohort.columns()) {
      Variable variable = column.variable();
      Missing missing = outline.missing(column.name());
      boolean given =
          missing.values() == 0
              && !response.contains(column.name())
              && !column.name().equals(formula.response());
      if (variable.isGrouping()) {
        Map<Double, IntStream.Builder> levels = new TreeMap<>();
        Arrays.stream(column.observed())
            .forEach(
                row ->
                    levels
                        .computeIfAbsent(column.scalar(row), unused -> IntStream.builder())
                        .add(row));
        levels.forEach(
            (level, rows) ->
                add(
                    column.name() + " = " + variable.label(level),
                    rows.build(),
                    given ? OF_LEVEL : 0));
      } else if (missing.values() > 0) {
        add(
            "a value of " + column.name(),
            IntStream.range(0, cohort.size()).filter(row -> !missing.wholly().get(row)),
            0);
      }
    }
    strata.sort(
        Comparator.comparingDouble(
            stratum -> (double) stratum.units() / Math.max(stratum.fewest, OF_LEVEL)));
  }

  private void add(String name, IntStream rows, int fewest) {
    BitSet members = new BitSet();
    rows.forEach(row -> members.set(units.unitOf()[row]));
    if (!members.isEmpty()) {
      strata.add(new Stratum(name, members, fewest));
    }
  }

  /** Returns the smallest of the strata that every shard needs, if it is a minority. */
  Optional<Stratum> scarcest() {
    return strata.stream()
        .filter(stratum -> stratum.fewest == 0 && stratum.units() < units.units() / 2)
        .min(Comparator.comparingInt(Stratum::units));
  }

  /** Returns each shard's rows, in increasing order. */
  int[][] dealt(int count, Seed seed) {
    Randomness random = seed.start();
    int[] shardOf = new int[units.units()];
    double[] loads = new double[count];
    BitSet left = new BitSet();
    left.set(0, units.units());
    // Common levels are left to chance, and their units even out the shards' sizes.
    for (Stratum stratum :
        strata.stream().filter(each -> each.units() < units.units() / 4).toList()) {
      int[] own = random.shuffled(stratum.members.stream().filter(left::get).toArray());
      int[] lightest = Ordering.descending(Matrices.scaled(-1, loads));
      int used =
          stratum.fewest == 0 ? count : Math.max(1, Math.min(count, own.length / stratum.fewest));
      for (int j = 0; j < own.length; j++) {
        shardOf[own[j]] = lightest[j % used];
        loads[lightest[j % used]]++;
      }
      left.andNot(stratum.members);
    }
    PriorityQueue<Integer> lightest =
        new PriorityQueue<>(
            Comparator.<Integer>comparingDouble(shard -> loads[shard])
                .thenComparing(shard -> shard));
    IntStream.range(0, count).forEach(lightest::add);
    for (int unit : random.shuffled(left.stream().toArray())) {
      shardOf[unit] = lightest.remove();
      loads[shardOf[unit]]++;
      lightest.add(shardOf[unit]);
    }
    return new Grouping("shard", Ordering.pick(shardOf, units.unitOf()), count, Set.of()).members();
  }
}
