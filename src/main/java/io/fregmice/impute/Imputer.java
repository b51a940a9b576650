package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.data.InputException;
import io.fregmice.data.Seed;
import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.design.Layout;
import io.fregmice.design.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** fregMICE for one cohort. It holds what the streams share, and may be used by many threads. */
public final class Imputer {
  private final Cohort cohort;

  private final List<Group> groups = new ArrayList<>();

  /** A model as it is fitted in one group. */
  public record Plan(
      String group,
      Layout layout,
      Method method,
      int observed,
      int incomplete,
      boolean partly,
      int iterations) {}

  /** Refuses data that cannot support the imputation. */
  public Imputer(Cohort observed, ImputeSettings settings, Model analysis) {
    cohort = observed.keep(settings.variables(analysis.formula()));

    settings
        .models()
        .forEach(
            (name, choice) -> {
              Variable variable = cohort.variable(name);
              if (choice.method() == Method.PMM
                  && (variable.isCurve() || variable.type() == VariableType.CATEGORICAL)) {
                throw new InputException(
                    "impute.models."
                        + name
                        + ".method: pmm is for numeric and binary scalars. Remove it to draw from"
                        + " the model.");
              }
              if (choice.formula() != null && choice.formula().predictors().contains(name)) {
                throw new InputException(
                    "impute.models."
                        + name
                        + ".formula: "
                        + name
                        + " cannot predict itself. Remove it from the right side.");
              }
            });
    Group.split(cohort, settings.by())
        .forEach(
            (label, subjects) -> groups.add(Group.of(label, subjects, cohort, settings, analysis)));
  }

  /** Records what is doubtful about the imputation before any of it is done. */
  public void warn(Events events) {
    groups.forEach(group -> Support.warn(group, events));
    Support.warnOfEmptySubjects(cohort, events);
  }

  /** Returns the models in the order in which they are visited. */
  public List<Plan> plans() {
    return groups.stream()
        .flatMap(
            group ->
                group.targets().stream()
                    .map(
                        target ->
                            new Plan(
                                group.label(),
                                target.designer().layout(),
                                target.method(),
                                target.donors().length,
                                target.recipients().size(),
                                target.isPartlyObserved(),
                                group.iterations())))
        .toList();
  }

  /** Runs one stream in every group. Its random numbers depend on (seed, group, stream) alone. */
  public Imputation impute(Seed seed, int stream, Route route, Events events) {
    Map<String, double[][]> completed = new TreeMap<>();
    List<Trace> traces = new ArrayList<>();
    for (Group group : groups) {
      // A group is known by its first subject, so that renaming a level changes nothing.
      Chain chain = new Chain(group, route);
      Cohort result = chain.run(seed.child(group.subjects()[0]).child(stream).start(), events);
      for (Target target : group.targets()) {
        double[][] rows = result.column(target.variable().name()).rows();
        double[][] all =
            completed.computeIfAbsent(
                target.variable().name(), unused -> new double[cohort.size()][]);
        for (int recipient : target.recipients().subjects()) {
          all[group.subjects()[recipient]] = rows[recipient];
        }
      }
      traces.addAll(chain.traces());
    }
    completed.replaceAll(
        (name, all) -> Arrays.stream(all).filter(Objects::nonNull).toArray(double[][]::new));
    return new Imputation(completed, traces);
  }
}
