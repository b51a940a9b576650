package io.fregmice.impute.derived;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Question;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Which gaps of a cohort are computed, and not drawn. A derived variable's all are. Where a linear
 * one is observed, the last of its missing parts is solved for, so that the draws respect it.
 *
 * @param list in the order in which they are applied
 */
public record Rules(List<Rule> list) {
  public static Rules of(Cohort cohort, Derived derived) {
    List<Rule> forward = new ArrayList<>(SkipRules.of(cohort));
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
                forward.add(new Rule(column, definition, gaps));
              }
              if (!column.variable().isCurve()) {
                definition
                    .weights()
                    .ifPresent(
                        weights ->
                            solved.addAll(
                                new LinearRelation(cohort, derived, column, definition, weights)
                                    .solved(tied)));
              }
            });
    // A solved part may use a subtotal, and be used by another total.
    return new Rules(
        solved.isEmpty()
            ? forward
            : Stream.of(forward, solved, forward).flatMap(List::stream).toList());
  }

  public boolean computes(String name, int row) {
    return list.stream()
        .anyMatch(
            rule -> rule.rows().get(row) && rule.name().equals(name) && !SkipRules.isOne(rule));
  }

  /** Returns the data with a column for the answers that its {@link SkipRules} use. */
  public Cohort withAnswers(Cohort data) {
    Cohort extended = data;
    for (Rule rule : list.stream().filter(SkipRules::isOne).toList()) {
      Variable own = rule.observed().variable();
      extended =
          extended.with(
              new Column(
                  new Variable(
                      Question.answer(own.name()),
                      own.type(),
                      own.grid(),
                      own.levels(),
                      own.bounds()),
                  rule.observed().rows()));
    }
    return extended;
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
                  .with(rows, Tabulate.rows(rows, row -> rule.at(before, row).row())));
    }
    return applied;
  }

  /** Warns of each variable that could not take the value computed for it in completed data. */
  public void warnOfStrays(Cohort completed, Events events) {
    list.stream()
        .filter(rule -> !rule.rows().stream().allMatch(row -> rule.at(completed, row).allowed()))
        .distinct()
        .forEach(
            rule ->
                events
                    .about(rule.name())
                    .warn(
                        EventCode.DERIVED_OUT_OF_RANGE,
                        "In some rows "
                            + Words.list(rule.definition().variables())
                            + " gave "
                            + rule.name()
                            + " no allowed value, so the nearest one was taken. Check its type, min"
                            + " and max, or give those variables bounds that keep it in range."));
  }
}
