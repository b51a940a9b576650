package io.fregmice.relation;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.formula.Definition;
import io.fregmice.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which gaps of a cohort are computed, and not drawn. A derived variable's all are. Where a linear
 * one is observed, the last of its missing parts is solved for, so that the draws respect it.
 *
 * @param list in the order in which they are applied
 */
public record Rules(List<Rule> list) {
  public static Rules of(Cohort cohort, Derived derived) {
    List<Rule> forward = new ArrayList<>();
    List<Rule> solved = new ArrayList<>();
    Map<String, BitSet> tied = new HashMap<>();
    derived
        .definitions()
        .forEach(
            (name, definition) -> {
              Column column = cohort.column(name);
              BitSet gaps = new BitSet();
              Arrays.stream(column.incomplete()).forEach(gaps::set);
              if (!gaps.isEmpty()) {
                forward.add(new Rule(column, definition, gaps, column.meanCurve()));
              }
              if (!column.variable().isCurve()) {
                definition
                    .weights()
                    .ifPresent(
                        weights ->
                            solved.addAll(
                                solve(cohort, derived, column, definition, weights, tied)));
              }
            });
    // A solved part may use a subtotal, and be used by another total.
    return new Rules(
        solved.isEmpty()
            ? forward
            : Stream.of(forward, solved, forward).flatMap(List::stream).toList());
  }

  /**
   * A gap that one relation has tied is left alone by the next, so that no two go round in a
   * circle.
   */
  private static List<Rule> solve(
      Cohort cohort,
      Derived derived,
      Column total,
      Definition definition,
      double[] weights,
      Map<String, BitSet> tied) {
    List<Column> parts =
        definition.uses().stream().map(use -> cohort.column(use.variable())).toList();
    List<BitSet> ties =
        parts.stream()
            .map(part -> tied.computeIfAbsent(part.name(), unused -> new BitSet()))
            .toList();
    Map<Integer, BitSet> rows = new TreeMap<>();
    for (int row : total.observed()) {
      int[] missing =
          IntStream.range(0, parts.size()).filter(j -> parts.get(j).hasGap(row)).toArray();
      if (Arrays.stream(missing).noneMatch(j -> ties.get(j).get(row))) {
        Arrays.stream(missing)
            .filter(
                j ->
                    weights[j] != 0
                        && parts.get(j).width() == 1
                        && !derived.has(parts.get(j).name()))
            .max()
            .ifPresent(
                pivot -> {
                  rows.computeIfAbsent(pivot, unused -> new BitSet()).set(row);
                  Arrays.stream(missing).forEach(j -> ties.get(j).set(row));
                });
      }
    }
    List<Rule> rules = new ArrayList<>();
    rows.forEach(
        (pivot, own) -> {
          List<Definition.Use> uses = new ArrayList<>(definition.uses());
          uses.set(pivot, new Definition.Use(total.name(), Definition.Summary.VALUE));
          double[] inverse = Matrices.scaled(-1 / weights[pivot], weights);
          inverse[pivot] = 1 / weights[pivot];
          rules.add(
              new Rule(
                  parts.get(pivot),
                  Definition.linear(uses, inverse),
                  own,
                  parts.get(pivot).meanCurve()));
        });
    return rules;
  }

  public boolean computes(String name, int row) {
    return list.stream().anyMatch(rule -> rule.rows().get(row) && rule.name().equals(name));
  }

  /** Returns the rules whose values move when a variable does, in any of these rows. */
  public Rules following(String name, int... rows) {
    Set<String> moved = new HashSet<>(Set.of(name));
    List<Rule> following = new ArrayList<>();
    for (Rule rule : list) {
      if (!rule.name().equals(name)
          && Arrays.stream(rows).anyMatch(rule.rows()::get)
          && rule.definition().variables().stream().anyMatch(moved::contains)) {
        following.add(rule);
        moved.add(rule.name());
      }
    }
    return new Rules(following);
  }

  /** Returns the variables that they compute. */
  public List<String> names() {
    return list.stream().map(Rule::name).distinct().toList();
  }

  /** Returns the data with every rule applied. */
  public Cohort applied(Cohort data) {
    Cohort applied = data;
    for (Rule rule : list) {
      Cohort before = applied;
      int[] rows = rule.rows().stream().toArray();
      applied =
          before.with(
              before
                  .column(rule.name())
                  .with(
                      rows,
                      Arrays.stream(rows)
                          .mapToObj(row -> rule.at(before, row).row())
                          .toArray(double[][]::new)));
    }
    return applied;
  }
}
