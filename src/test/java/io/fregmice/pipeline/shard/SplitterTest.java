package io.fregmice.pipeline.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Sampling;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Seed;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Events;
import io.fregmice.model.formula.Formula;
import io.fregmice.testing.Cohorts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SplitterTest {
  private static final Formula FORMULA = Formula.parse("y ~ g");

  private final Events events = new Events();

  /** All rows share one array, so that a cohort of any number of values is small. */
  private static Column curve(int rows, int points) {
    double[] values = new double[points];
    return new Column(
        Variable.curve("y", VariableType.CONTINUOUS, Grid.even(0, 1, points)),
        Tabulate.rows(rows, row -> values));
  }

  private static Column factor(int rows, IntToDoubleFunction level) {
    return Column.of(Variable.factor("g", List.of("a", "b", "c")), Tabulate.values(rows, level));
  }

  private int[][] split(Cohort cohort, Integer asked) {
    int[][] shards =
        new Splitter(Outline.of(cohort), FORMULA, List.of(), events).split(asked, new Seed(1));
    assertThat(Arrays.stream(shards).flatMapToInt(Arrays::stream).sorted().toArray())
        .isEqualTo(Ordering.all(shards.length == 0 ? 0 : cohort.size()));
    return shards;
  }

  private static Cohort levels(Cohort flat, int perSubject, int perSite) {
    Map<String, List<String>> labels =
        Map.of(
            "subject",
                IntStream.range(0, flat.size()).mapToObj(row -> "p" + row / perSubject).toList(),
            "site", IntStream.range(0, flat.size()).mapToObj(row -> "s" + row / perSite).toList());
    return new Cohort(
        flat.columns(),
        new Sampling(List.of("site", "subject"), List.of(), null, null, null)
            .structure(flat.size(), labels, Integer::toString, new Events()));
  }

  /** Returns the number of shards that each unit of so many consecutive rows is in. */
  private static List<Long> spread(int[][] shards, int size) {
    return List.copyOf(
        Arrays.stream(shards)
            .flatMap(rows -> Arrays.stream(rows).map(row -> row / size).distinct().boxed())
            .collect(Collectors.groupingBy(unit -> unit, Collectors.counting()))
            .values());
  }

  @ParameterizedTest
  @CsvSource({
    "15000, 1000, 0",
    "40000, 999, 10",
    "4000, 9999, 4",
    "1500, 19999, 2",
    "500, 19999, 0"
  })
  void theNumberOfShardsFollowsFromTheSize(int subjects, int points, int expected) {
    int[][] shards =
        split(Cohort.of(List.of(curve(subjects, points), factor(subjects, row -> row % 3))), null);
    assertThat(shards.length).isEqualTo(expected);
    assertThat(Arrays.stream(shards).map(rows -> rows.length))
        .allMatch(size -> size == subjects / expected);
  }

  @Test
  void aRareLevelIsSpreadIfItIsImputedAndGatheredIfItIsGiven() {
    IntToDoubleFunction level = row -> row < 60 ? 2 : row % 2;
    Function<int[][], List<Long>> rare =
        shards ->
            Arrays.stream(shards)
                .map(rows -> Arrays.stream(rows).filter(row -> row < 60).count())
                .filter(count -> count > 0)
                .toList();
    assertThat(rare.apply(split(Cohort.of(List.of(curve(2000, 5), factor(2000, level))), 10)))
        .containsExactly(30L, 30L);
    assertThat(events.warnings()).isEmpty();
    assertThat(
            rare.apply(
                split(
                    Cohort.of(
                        List.of(
                            curve(2000, 5),
                            factor(
                                2000, row -> row == 99 ? Double.NaN : level.applyAsDouble(row)))),
                    10)))
        .hasSize(10)
        .containsOnly(6L);
    assertThat(events.warnings())
        .singleElement()
        .asString()
        .contains("under 10 subjects with g = c", "2 or fewer");
  }

  @Test
  void subjectsStayTogetherAndSoDoSitesUnlessTheyAreFewAndLarge() {
    Cohort flat = Cohort.of(List.of(curve(6000, 5), factor(6000, row -> row % 3)));
    assertThat(spread(split(levels(flat, 3, 30), 4), 30)).containsOnly(1L);
    int[][] large = split(levels(flat, 3, 1200), 4);
    assertThat(spread(large, 3)).containsOnly(1L);
    assertThat(spread(large, 1200)).containsOnly(4L);
  }

  /** Shards that each drew such a site's effect would average its uncertainty away. */
  @Test
  void aSiteThatNeverObservedAVariableIsNotDivided() {
    Cohort flat =
        Cohort.of(List.of(curve(6000, 5), factor(6000, row -> row < 1200 ? Double.NaN : row % 3)));
    assertThat(split(levels(flat, 3, 1200), 4).length).isZero();
    assertThat(events.warnings())
        .singleElement()
        .asString()
        .contains("1 shard", "5 levels of site");
  }

  @Test
  void aSubjectTooLargeForAShardIsRefused() {
    Cohort flat = Cohort.of(List.of(curve(2000, 19_999), factor(2000, row -> row % 3)));
    Cohort cohort = Cohorts.clustered(flat, row -> Math.max(row, 1000));
    assertThatThrownBy(() -> split(cohort, 2))
        .hasMessageContainingAll("impute.shards", "one subject has 20,020,000 values");
    assertThat(split(cohort, null).length).isZero();
  }
}
