package io.fregmice.impute.plan;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Structure;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.compatible.Coordinates;
import io.fregmice.impute.derived.Derived;
import io.fregmice.impute.derived.Rules;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.impute.latent.effects.RandomLevel;
import io.fregmice.impute.latent.margin.MarginType;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that are imputed together.
 *
 * @param label such as {@code mdd=1}; empty without {@code by}
 * @param rowIds their places in the whole cohort
 * @param targets the incomplete variables, from least to most missing
 * @param response null if no draw is compatible
 */
public record Group(
    String label,
    int[] rowIds,
    Cohort cohort,
    Derived derived,
    Rules rules,
    List<Target> targets,
    @Nullable Response response,
    int iterations) {
  /**
   * The response as compatible draws see it.
   *
   * @param discrete the recipe whose latent values stand for it; null if its own values do
   * @param logged whether its logarithm stands for it
   * @param coordinates how many of its smoothest coordinates each target is weighed by
   */
  public record Response(
      Designer designer,
      Learnt learnt,
      VarianceModel variance,
      List<RandomLevel> levels,
      @Nullable Recipe discrete,
      boolean logged,
      List<Integer> coordinates) {}

  private interface Planning {
    Recipe recipe(String variable, List<String> following);
  }

  public static Group of(Recipes recipes, Formulas formulas) {
    String label = recipes.label;
    Cohort cohort = recipes.cohort;

    Rules rules = Rules.of(cohort, formulas.derived());
    Planning planner = (name, following) -> recipes.of(formulas, name, following);
    Map<String, Double> shares = new HashMap<>();
    for (Column column : cohort.columns()) {
      double share = column.missingShare();
      if (share > 0) {
        Prerequisites.requireObserved(column, label);
        Prerequisites.requireObserved(cohort.blanks().informative(cohort, column.name()), label);
        shares.put(column.name(), share);
      }
    }
    List<Column> incomplete =
        cohort.columns().stream()
            .filter(column -> shares.containsKey(column.name()))
            .sorted(Comparator.comparingDouble(column -> shares.getOrDefault(column.name(), 0.0)))
            .toList();
    List<Target> targets =
        recipes
            .forEach(
                incomplete,
                column ->
                    targets(
                            column,
                            cohort.blanks().informative(cohort, column.name()),
                            rules,
                            planner,
                            cohort.structure().owning(column.name()))
                        .toList())
            .stream()
            .flatMap(List::stream)
            .toList();
    return new Group(
        label,
        recipes.rowIds,
        cohort,
        formulas.derived(),
        rules,
        targets,
        targets.stream().anyMatch(target -> target.choices().compatible())
            ? response(cohort, targets, planner, formulas)
            : null,
        areIndependent(targets) ? 1 : formulas.settings().iterations());
  }

  /**
   * One variable, only ever wholly missing and fitted to its donors, has independent iterations.
   */
  public static boolean areIndependent(List<Target> targets) {
    return targets.size() == 1
        && !targets.get(0).isPartlyObserved()
        && targets.get(0).choices().arePlain();
  }

  /**
   * A model must leave out what is computed from the draw, so rows go by what that is; the most,
   * last.
   */
  private static Stream<Target> targets(
      Column column, Column informative, Rules rules, Planning planner, Structure structure) {
    boolean perSubject = structure.isPerSubject(column.name());
    IntFunction<int[]> rowsOf = row -> perSubject ? structure.with(row) : new int[] {row};
    Map<List<String>, List<Integer>> patterns =
        Arrays.stream(column.incomplete())
            .filter(row -> rowsOf.apply(row)[0] == row && !rules.computes(column.name(), row))
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> rules.following(column.name(), rowsOf.apply(row)).names(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return patterns.entrySet().stream()
        .sorted(Comparator.comparingInt(pattern -> pattern.getValue().size()))
        .map(
            pattern -> {
              int[] rows = pattern.getValue().stream().mapToInt(row -> row).toArray();
              return Target.of(
                  column,
                  informative,
                  rows,
                  rules.following(
                      column.name(),
                      Arrays.stream(rows)
                          .flatMap(row -> Arrays.stream(rowsOf.apply(row)))
                          .toArray()),
                  planner.recipe(column.name(), pattern.getKey()),
                  structure);
            });
  }

  private static Response response(
      Cohort cohort, List<Target> targets, Planning planner, Formulas formulas) {
    Column column = cohort.column(formulas.response());
    // A curve, or a response in repeated rows, is weighed as normal: itself, or through its latent
    // values.
    boolean exact =
        !formulas.analysis().responseModel().hasResiduals()
            || (column.width() == 1 && !cohort.structure().repeats());
    Designer designer =
        new Designer(
            Layout.forImputation(exact ? formulas.outcome() : formulas.outcome().linear(), cohort),
            cohort);
    List<Integer> coordinates =
        targets.stream()
            .map(
                target ->
                    !target.choices().compatible() || column.width() == 1
                        ? 1
                        : Coordinates.needed(
                            designer,
                            cohort,
                            Stream.concat(
                                    Stream.of(target.variable().name()),
                                    target.following().names().stream())
                                .toList()))
            .toList();
    Learnt learnt = formulas.ofOutcome();
    VarianceModel variance = VarianceModel.of(learnt.variances(), cohort);
    List<RandomLevel> levels =
        new LevelChooser(cohort, formulas).ofRows(true, learnt.slopeOnVisit());
    if (exact || formulas.analysis().responseModel().isLeastSquares()) {
      return new Response(designer, learnt, variance, levels, null, false, coordinates);
    }
    Recipe recipe =
        targets.stream()
            .filter(target -> target.variable().equals(column.variable()))
            .map(Target::recipe)
            .findFirst()
            .orElseGet(
                () ->
                    column.incomplete().length == 0
                        ? planner.recipe(column.name(), List.of())
                        : null);
    return new Response(
        designer,
        learnt,
        variance,
        levels,
        recipe != null && recipe.choices().margin() == MarginType.DISCRETE ? recipe : null,
        column.variable().type() == VariableType.CONTINUOUS,
        coordinates);
  }

  public Group withAtMost(int most) {
    return new Group(
        label, rowIds, cohort, derived, rules, targets, response, Math.min(most, iterations));
  }

  /** Whether every draw is the paper's. */
  public boolean isPlain() {
    return rules.list().isEmpty()
        && cohort.blanks().isEmpty()
        && targets.stream()
            .allMatch(
                target ->
                    target.choices().arePlain()
                        && target.choices().per() == null
                        && target.choices().learnt().variances().isEmpty()
                        && target.recipe().designer().layout().varying().isEmpty());
  }

  /** Returns the rows of each group, refusing variables that cannot define groups. */
  public static Map<String, int[]> split(Cohort cohort, List<String> by) {
    for (Column column : by.stream().map(cohort::column).toList()) {
      String place = "impute.by: " + column.name();
      if (column.variable().isCurve()) {
        throw new InputException(place + " is a curve", "Group by a scalar with a few values.");
      }
      if (column.incomplete().length > 0) {
        throw new InputException(
            place
                + " is missing in "
                + Words.count(column.incomplete().length, "subject")
                + ", who would have no group",
            "Remove it from impute.by, so that it is imputed too.");
      }
    }
    Map<String, int[]> groups = cohort.groups(by);
    Limits.check(
        groups.size(),
        Limits.LEVELS,
        "groups in impute.by",
        "Group by variables with a few values.");
    for (Column column : by.isEmpty() ? List.<Column>of() : cohort.columns()) {
      Structure own = cohort.structure().owning(column.name());
      if (own.isPerSubject(column.name())
          && Arrays.stream(column.incomplete())
              .anyMatch(splitRows(new Cohort(cohort.columns(), own), by)::get)) {
        throw new InputException(
            "impute.by",
            "some subjects have rows in several groups of "
                + Words.list(by)
                + ", and each group would draw another value of their "
                + column.name(),
            "Keep in impute.by only what is constant within subjects, and put the interactions of"
                + " the rest in the formula.");
      }
    }
    return groups;
  }

  /** Returns the rows of the subjects who are in more than one group. */
  static BitSet splitRows(Cohort cohort, List<String> by) {
    BitSet split = new BitSet();
    if (cohort.structure().clustered() && !by.isEmpty()) {
      for (int[] own : cohort.structure().bySubject()) {
        if (!by.stream().allMatch(name -> cohort.column(name).agreesIn(own))) {
          Arrays.stream(own).forEach(split::set);
        }
      }
    }
    return split;
  }
}
