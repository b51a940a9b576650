package io.fregmice.study.pilot;

import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The pilot's rows that make one simulated cohort.
 *
 * @param versions the imputation that each row's values come from
 * @param copyOf the simulated outermost unit that each row is in
 */
record Picked(int[] rows, int[] versions, int[] copyOf, Structure structure) {
  /**
   * Draws so many outermost units with replacement. A survey keeps its strata's shares, if it has
   * room.
   */
  static Picked of(Structure pilot, int imputations, int size, Randomness random) {
    int[][] units = pilot.outermost().orElseThrow().members();
    int[] strata =
        Arrays.stream(units)
            .mapToInt(
                rows ->
                    pilot
                        .survey()
                        .map(survey -> survey.stratumOf()[survey.psuOf()[rows[0]]])
                        .orElse(0))
            .toArray();
    int[][] byStratum = Grouping.of("", strata).members();
    int[][] pools =
        size < 2 * byStratum.length ? new int[][] {Ordering.all(units.length)} : byStratum;
    int[] poolOf =
        IntStream.range(0, pools.length)
            .flatMap(pool -> Arrays.stream(pools[pool]).map(unit -> pool))
            .toArray();
    double start = random.uniform();
    int[] from =
        IntStream.range(0, size)
            .map(
                copy ->
                    poolOf[
                        Math.min(units.length - 1, (int) ((copy + start) / size * units.length))])
            .toArray();
    int[] drawn =
        Arrays.stream(from).map(pool -> pools[pool][random.below(pools[pool].length)]).toArray();
    int[] versions = Arrays.stream(drawn).map(unit -> random.below(imputations)).toArray();
    return of(pilot, units, drawn, versions, from);
  }

  /** Takes every unit so many times, in turn from each imputation. */
  static Picked all(Structure pilot, int imputations, int times) {
    int[][] units = pilot.outermost().orElseThrow().members();
    int[] copies = Ordering.all(times * units.length);
    return of(
        pilot,
        units,
        Arrays.stream(copies).map(copy -> copy % units.length).toArray(),
        Arrays.stream(copies).map(copy -> copy / units.length % imputations).toArray(),
        new int[copies.length]);
  }

  private static Picked of(
      Structure pilot, int[][] units, int[] drawn, int[] versions, int[] strata) {
    int[] rows = Arrays.stream(drawn).flatMap(unit -> Arrays.stream(units[unit])).toArray();
    int[] copyOf =
        IntStream.range(0, drawn.length)
            .flatMap(copy -> Arrays.stream(units[drawn[copy]]).map(row -> copy))
            .toArray();
    return new Picked(
        rows, Ordering.pick(versions, copyOf), copyOf, pilot.resampled(rows, copyOf, strata));
  }

  /** Returns each row's entry of a table by imputation and pilot's row. */
  double[][] from(double[][][] table) {
    return Tabulate.rows(rows.length, j -> table[versions[j]][rows[j]]);
  }
}
