package io.fregmice.impute.plan;

import io.fregmice.cohort.Cohort;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Plans the variables of one group, and remembers each plan for as long as its models stay the
 * same.
 */
public final class Recipes {
  final String label;
  final int[] rowIds;
  final Cohort cohort;
  private final Map<Key, Recipe> known = new HashMap<>();

  private record Key(String variable, List<String> following, Learnt own, Learnt outcome) {}

  /** Takes the group's label, and its rows in the whole cohort. */
  public Recipes(String label, int[] rowIds, Cohort whole) {
    this.label = label;
    this.rowIds = rowIds;
    cohort = rowIds.length == whole.size() ? whole : whole.select(rowIds);
  }

  public String label() {
    return label;
  }

  public Cohort cohort() {
    return cohort;
  }

  /** Returns a variable's recipe, given the variables that are computed from its draws. */
  public Recipe of(Formulas formulas, String variable, List<String> following) {
    return known.computeIfAbsent(
        new Key(variable, following, formulas.learnt(variable), formulas.learnt(Formulas.OUTCOME)),
        unused -> new Planner(cohort, formulas, variable, following).recipe(label));
  }
}
