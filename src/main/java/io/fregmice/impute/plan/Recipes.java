package io.fregmice.impute.plan;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Parallel;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Plans the variables of one group, and remembers each plan for as long as its models stay the
 * same. Threads may share it.
 */
public final class Recipes {
  /** With fewer values, planning is over before another core could help. */
  private static final long VALUES_TO_SHARE = 200_000;

  final String label;
  final int[] rowIds;
  final Cohort cohort;
  private final Map<Key, Recipe> known = new ConcurrentHashMap<>();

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
    Key key =
        new Key(variable, following, formulas.learnt(variable), formulas.learnt(Formulas.OUTCOME));
    // Not computeIfAbsent, which would hold a lock for all of the planning.
    Recipe recipe = known.get(key);
    if (recipe == null) {
      recipe = new Planner(cohort, formulas, variable, following).recipe(label);
      known.put(key, recipe);
    }
    return recipe;
  }

  /** Plans something for each of some items, on every core if the cohort is large. */
  public <I, T> List<T> forEach(List<I> items, Function<I, T> planning) {
    return Parallel.map(
        items.size(), cohort.cells() >= VALUES_TO_SHARE, j -> planning.apply(items.get(j)));
  }
}
