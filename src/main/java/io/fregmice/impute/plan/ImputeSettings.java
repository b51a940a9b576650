package io.fregmice.impute.plan;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Level;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.derived.Derived;
import io.fregmice.message.Automation;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the chained equations, apart from the number of streams.
 *
 * @param by variables within whose groups everything is done separately
 * @param pve the share of residual variance that a curve's draws keep
 * @param compatible whether predictors are drawn through the analysis model; null to choose for
 *     each
 * @param margins whether variables that are not normal get margins of their own
 * @param absentVisits whether rows are added for the visits that subjects lack
 * @param levels whose each variable is, where the user says so
 * @param learn what is done about the bends, products and variances that residuals show
 */
public record ImputeSettings(
    int iterations,
    List<String> auxiliary,
    List<String> by,
    double pve,
    Map<String, ModelChoice> models,
    @Nullable Boolean compatible,
    boolean margins,
    boolean absentVisits,
    Derived derived,
    Map<String, Level> levels,
    Automation learn)
    implements Serializable {
  public static final ImputeSettings DEFAULT =
      new ImputeSettings(20, List.of(), List.of(), 1, Map.of());

  public ImputeSettings {
    auxiliary = List.copyOf(auxiliary);
    by = List.copyOf(by);
    models = Collections.unmodifiableMap(new TreeMap<>(models));
    levels = Collections.unmodifiableMap(new TreeMap<>(levels));
  }

  /** Makes settings that leave every choice of draw to the data. */
  public ImputeSettings(
      int iterations,
      List<String> auxiliary,
      List<String> by,
      double pve,
      Map<String, ModelChoice> models) {
    this(
        iterations,
        auxiliary,
        by,
        pve,
        models,
        null,
        true,
        false,
        Derived.NONE,
        Map.of(),
        Automation.ACT);
  }

  /** See {@link Automation#withoutAdvice}. */
  public ImputeSettings withoutAdvice() {
    return new ImputeSettings(
        iterations,
        auxiliary,
        by,
        pve,
        models,
        compatible,
        margins,
        absentVisits,
        derived,
        levels,
        learn.withoutAdvice());
  }

  public ImputeSettings withAuxiliary(List<String> more) {
    return new ImputeSettings(
        iterations,
        Stream.concat(auxiliary.stream(), more.stream()).toList(),
        by,
        pve,
        models,
        compatible,
        margins,
        absentVisits,
        derived,
        levels,
        learn);
  }

  ImputeSettings with(Map<String, ModelChoice> others) {
    return new ImputeSettings(
        iterations,
        auxiliary,
        by,
        pve,
        others,
        compatible,
        margins,
        absentVisits,
        derived,
        levels,
        learn);
  }

  /** See {@link Calls#settled}. */
  public ImputeSettings settled(Cohort whole) {
    Map<String, ModelChoice> others = new HashMap<>(models);
    others.replaceAll((name, choice) -> choice.with(formula -> Calls.settled(formula, whole)));
    return with(others);
  }

  /**
   * Returns the settings that ask for each variable's planned kind of draw, where its plans agree.
   */
  public ImputeSettings following(List<PlannedModel> plans) {
    Map<String, Set<ModelChoice>> planned = new HashMap<>();
    for (PlannedModel plan : plans) {
      String name =
          plan.layout().model().formula().sources(List.of(plan.layout().response().name())).get(0);
      planned.computeIfAbsent(name, unused -> new HashSet<>()).add(choice(name).as(plan.choices()));
    }
    Map<String, ModelChoice> others = new HashMap<>(models);
    planned.forEach(
        (name, choices) -> {
          if (choices.size() == 1 && !derived.has(name)) {
            others.put(name, choices.iterator().next());
          }
        });
    return with(others);
  }

  public ModelChoice choice(String variable) {
    return models.getOrDefault(variable, ModelChoice.DEFAULT);
  }

  /** Returns the job's variables: the analysis model's, then those that only help to impute. */
  public List<String> variables(Formula analysis) {
    Set<String> names = new LinkedHashSet<>(analysis.sources(analysis.variables()));
    names.addAll(auxiliary);
    names.addAll(by);
    models.forEach(
        (name, choice) -> {
          names.add(name);
          if (choice.formula() != null) {
            names.addAll(choice.formula().sources(choice.formula().predictors()));
          }
        });
    return derived.withParts(names);
  }

  /** Returns the functions in all of the job's formulas. */
  public Calls calls(Formula analysis) {
    Map<String, Call> calls = new TreeMap<>();
    models.values().stream()
        .map(ModelChoice::formula)
        .filter(Objects::nonNull)
        .forEach(formula -> calls.putAll(formula.calls()));
    calls.putAll(analysis.calls());
    return new Calls(calls);
  }

  /** Returns the settings with their variables' names spelled otherwise. */
  public ImputeSettings renamed(UnaryOperator<String> rename) {
    Map<String, ModelChoice> newModels = new HashMap<>();
    models.forEach((name, choice) -> newModels.put(rename.apply(name), choice.renamed(rename)));
    Map<String, Level> newLevels = new HashMap<>();
    levels.forEach((name, level) -> newLevels.put(rename.apply(name), level));
    return new ImputeSettings(
        iterations,
        auxiliary.stream().map(rename).distinct().toList(),
        by.stream().map(rename).distinct().toList(),
        pve,
        newModels,
        compatible,
        margins,
        absentVisits,
        derived.renamed(rename),
        newLevels,
        learn);
  }
}
