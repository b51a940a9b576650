package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.Column;
import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.data.Words;
import io.fregmice.design.Model;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The subjects who are imputed together.
 *
 * @param label such as {@code mdd=1}; empty without {@code by}
 * @param subjects their places in the whole cohort
 * @param targets the incomplete variables, from least to most missing
 */
record Group(String label, int[] subjects, Cohort cohort, List<Target> targets, int iterations) {
  static Group of(
      String label, int[] subjects, Cohort whole, ImputeSettings settings, Model analysis) {
    Cohort cohort = subjects.length == whole.size() ? whole : whole.select(subjects);
    Map<String, Double> shares = new HashMap<>();
    for (Column column : cohort.columns()) {
      double share = column.missingShare();
      if (share > 0) {
        Support.requireObserved(column, label);
        shares.put(column.name(), share);
      }
    }
    List<Target> targets =
        cohort.columns().stream()
            .filter(column -> shares.containsKey(column.name()))
            .sorted(Comparator.comparingDouble(column -> shares.getOrDefault(column.name(), 0.0)))
            .map(
                column ->
                    Target.of(
                        settings.modelOf(column.variable(), analysis),
                        settings.choice(column.name()).method(),
                        settings.pve(),
                        cohort))
            .toList();
    // With one incomplete variable, only ever wholly missing, iterations are independent.
    boolean independent = targets.size() == 1 && !targets.get(0).isPartlyObserved();
    return new Group(label, subjects, cohort, targets, independent ? 1 : settings.iterations());
  }

  /** Returns the subjects of each group, refusing variables that cannot define groups. */
  static Map<String, int[]> split(Cohort cohort, List<String> by) {
    for (Column column : by.stream().map(cohort::column).toList()) {
      String place = "impute.by: " + column.name();
      if (column.variable().isCurve()) {
        throw new InputException(place + " is a curve. Group by a scalar with a few values.");
      }
      if (column.incomplete().length > 0) {
        throw new InputException(
            place
                + " is missing in "
                + Words.count(column.incomplete().length, "subject")
                + ", who would have no group. Remove it from impute.by, so that it is imputed"
                + " too.");
      }
    }
    Map<String, int[]> groups = cohort.groups(by);
    Limits.check(
        groups.size(),
        Limits.LEVELS,
        "groups in impute.by",
        "Group by variables with a few values.");
    return groups;
  }
}
