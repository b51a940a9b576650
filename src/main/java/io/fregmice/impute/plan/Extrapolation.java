package io.fregmice.impute.plan;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the groups of a model's terms in which its variable is never observed. */
final class Extrapolation {
  private Extrapolation() {}

  /** A level that is wholly bare is named once, and not again in each of its cells. */
  static void warn(Target target, Cohort cohort, Events events) {
    List<List<String>> groupings =
        target.recipe().designer().layout().model().formula().terms().stream()
            .flatMap(
                term ->
                    Stream.concat(
                        term.variables().stream().map(List::of), Stream.of(term.variables())))
            .map(
                names -> names.stream().filter(name -> cohort.variable(name).isGrouping()).toList())
            .filter(names -> !names.isEmpty())
            .distinct()
            .sorted(Comparator.comparingInt(List::size))
            .toList();
    List<List<String>> bare = new ArrayList<>();
    for (List<String> names : groupings) {
      Set<List<String>> cells =
          cells(
              cohort,
              names,
              Arrays.stream(target.recipients().rowIds())
                  .filter(cohort.structure()::isAnalysed)
                  .toArray());
      cells.removeAll(cells(cohort, names, target.donors()));
      for (List<String> cell : cells) {
        if (bare.stream().noneMatch(cell::containsAll)) {
          bare.add(cell);
          events.warn(
              EventCode.EXTRAPOLATION,
              target.variable().name()
                  + " is never observed where "
                  + String.join(" and ", cell)
                  + ", so its imputations there are extrapolation, which the data cannot check."
                  + " Merge levels, or leave those subjects or the variable out.");
        }
      }
    }
  }

  /** Returns the combinations of levels in these rows, each as phrases such as "arm is b". */
  private static Set<List<String>> cells(Cohort cohort, List<String> names, int[] rows) {
    List<Column> columns = names.stream().map(cohort::column).toList();
    return Arrays.stream(rows)
        .filter(row -> columns.stream().noneMatch(column -> column.hasGap(row)))
        .mapToObj(row -> columns.stream().map(column -> column.scalar(row)).toList())
        .distinct()
        .map(
            levels ->
                IntStream.range(0, names.size())
                    .mapToObj(
                        j -> names.get(j) + " is " + columns.get(j).variable().label(levels.get(j)))
                    .toList())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
