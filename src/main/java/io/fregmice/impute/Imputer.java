package io.fregmice.impute;

import io.fregmice.cohort.Blanks;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.impute.chain.Chain;
import io.fregmice.impute.chain.Route;
import io.fregmice.impute.chain.Shift;
import io.fregmice.impute.derived.Calls;
import io.fregmice.impute.derived.Derived;
import io.fregmice.impute.derived.RelationFinder;
import io.fregmice.impute.diagnostics.SelfCheck;
import io.fregmice.impute.diagnostics.Trace;
import io.fregmice.impute.learn.Learner;
import io.fregmice.impute.learn.Lessons;
import io.fregmice.impute.plan.CensoredPlans;
import io.fregmice.impute.plan.DesignPredictors;
import io.fregmice.impute.plan.Formulas;
import io.fregmice.impute.plan.Group;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.impute.plan.Learnt;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.impute.plan.Prerequisites;
import io.fregmice.impute.plan.Recipes;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** fregMICE for one cohort. It holds what the streams share, and may be used by many threads. */
public final class Imputer {
  private final Cohort cohort;
  private final List<String> names;

  private final List<Group> groups = new ArrayList<>();
  private final Map<String, Definition> found;
  private final Model analysis;
  private final List<String> by;

  /** By the label of each group. */
  private final Map<String, Lessons> lessons;

  /** Learns its models from the data, and refuses data that cannot support the imputation. */
  public Imputer(Cohort observed, ImputeSettings settings, Model analysis) {
    this(observed, settings, analysis, Map.of());
  }

  /** The same, given the {@link #lessons} of an earlier one for these arguments, or none. */
  public Imputer(Cohort given, ImputeSettings settings, Model stated, Map<String, Lessons> known) {
    lessons = new TreeMap<>(known);
    DesignPredictors design = DesignPredictors.of(given, stated);
    Cohort observed = design.cohort();
    analysis = design.analysis();
    by = settings.by();
    Formula formula = analysis.formula();
    Calls calls = settings.calls(formula);
    names =
        Stream.concat(settings.variables(formula).stream(), calls.byName().keySet().stream())
            .toList();
    Map<String, Call> all = new TreeMap<>(calls.byName());
    Cohort kept = observed.keep(names);
    if (formula.predictors().stream().anyMatch(name -> formula.is(Call.Kind.CONCURRENT, name))) {
      // A concurrent predictor's own model has the response at the same point.
      Calls mirror = new Calls(Map.ofEntries(Call.concurrent(formula.response())));
      kept = mirror.extended(kept, Integer::toString);
      all.putAll(mirror.byName());
    }
    calls = new Calls(all);
    Cohort bounded = calls.bounded(kept, formula.response(), settings.derived());

    settings
        .models()
        .forEach(
            (name, choice) ->
                Prerequisites.requireSuitable(bounded.variable(name), choice, settings.derived()));
    Derived declared =
        settings
            .derived()
            .among(bounded.names())
            .with(calls.definitions(bounded, formula.response(), settings.derived()));
    cohort = CensoredPlans.onDrawnScale(bounded, declared, calls, formula.response());
    found =
        cohort.columns().stream().allMatch(column -> column.incomplete().length == 0)
            ? Map.of()
            : withoutBlanks(
                RelationFinder.find(cohort, declared, analysis.formula()), cohort.blanks());
    Formulas formulas =
        new Formulas(
            settings, declared.with(found), calls.byName(), analysis, design.names(), Map.of());
    for (Map.Entry<String, int[]> entry : Group.split(cohort, settings.by()).entrySet()) {
      Recipes recipes = new Recipes(entry.getKey(), entry.getValue(), cohort);
      groups.add(
          Group.of(
              recipes,
              formulas.with(
                  lessons
                      .computeIfAbsent(entry.getKey(), unused -> Learner.of(recipes, formulas))
                      .byModel())));
    }
  }

  /** A variable that is censored, or that only some were asked for, must itself be drawn. */
  private static Map<String, Definition> withoutBlanks(
      Map<String, Definition> found, Blanks blanks) {
    Map<String, Definition> kept = new LinkedHashMap<>(found);
    kept.keySet()
        .removeIf(
            name ->
                blanks.isCensored(name)
                    || blanks.questions().stream()
                        .anyMatch(
                            question ->
                                question.variable().equals(name)
                                    || question.when().containsKey(name)));
    return kept;
  }

  /** Returns what it learnt, so that other processes need not search again. */
  public Map<String, Lessons> lessons() {
    return lessons;
  }

  /** Records what is doubtful about the imputation before any of it is done. */
  public void warn(Events events) {
    found.forEach(
        (name, definition) ->
            events
                .in("impute")
                .about(name)
                .notice(
                    EventCode.EXACT_RELATION,
                    name
                        + " = "
                        + definition.text()
                        + " wherever all are observed, so its gaps were computed and not drawn. Set"
                        + " variables."
                        + name
                        + ".derive to state the relation yourself."));
    groups.forEach(group -> Prerequisites.warn(group, events));
    lessons.values().forEach(each -> events.addAll(each.doubts()));
    Prerequisites.warnOfEmptySubjects(cohort, events);
    Prerequisites.warnOfSplitSubjects(cohort, by, events);
    Prerequisites.warnOfConcurrentCounts(cohort, analysis, events);
    Prerequisites.warnOfIncompleteStrata(cohort, analysis.formula(), events);
  }

  /** Returns the models in the order in which they are visited. */
  public List<PlannedModel> plans() {
    return groups.stream()
        .flatMap(
            group ->
                group.targets().stream()
                    .map(
                        target ->
                            new PlannedModel(
                                group.label(),
                                target.recipe().designer().layout(),
                                target.formula(cohort),
                                target.recipe().method(),
                                target.donors().length,
                                target.recipients().size(),
                                target.isPartlyObserved(),
                                group.iterations(),
                                Group.areIndependent(group.targets()),
                                target.choices(),
                                group.response() == null || !target.choices().compatible()
                                    ? Learnt.NOTHING
                                    : group.response().learnt())))
        .toList();
  }

  /** Runs one stream in every group. Its random numbers depend on (seed, group, stream) alone. */
  public Imputation impute(Seed seed, int stream, Route route, Events events) {
    return impute(seed, stream, route, List.of(), events);
  }

  /** The same, with the same random numbers, where some gaps are not missing at random. */
  public Imputation impute(Seed seed, int stream, Route route, List<Shift> shifts, Events events) {
    Map<String, double[][]> completed = new TreeMap<>();
    List<Trace> traces = new ArrayList<>();
    for (Group group : groups) {
      // A group is known by its first row, so that renaming a level changes nothing.
      Seed own = seed.child(group.rowIds()[0]).child(stream);
      Chain chain =
          new Chain(
              group,
              route,
              route == Route.PLAIN && shifts.isEmpty() && stream <= SelfCheck.STREAMS,
              shifts,
              own);
      Cohort result = chain.run(own.start(), events);
      for (Column column : group.cohort().keep(names).columns()) {
        double[][] rows = result.column(column.name()).rows();
        requireCompleted(column, rows);
        for (int row : column.incomplete()) {
          completed
                  .computeIfAbsent(column.name(), unused -> new double[cohort.size()][])[
                  group.rowIds()[row]] =
              result.blanks().cut(result.column(column.name()), row);
        }
      }
      traces.addAll(chain.traces());
    }
    completed.replaceAll(
        (name, all) -> Arrays.stream(all).filter(Objects::nonNull).toArray(double[][]::new));
    return new Imputation(completed, traces);
  }

  /** No input should fail this. It keeps a fault in a draw from passing for a result. */
  static void requireCompleted(Column observed, double[][] completed) {
    BitSet gaps = observed.withGaps();
    for (int row = 0; row < completed.length; row++) {
      double[] known = observed.rows()[row];
      boolean untouched = completed[row] == known && !gaps.get(row);
      for (int t = 0; !untouched && t < known.length; t++) {
        boolean gap = Double.isNaN(known[t]);
        if (gap ? !Double.isFinite(completed[row][t]) : completed[row][t] != known[t]) {
          throw new IllegalStateException(
              "the imputation "
                  + (gap ? "left a gap in " : "changed an observed value of ")
                  + observed.name());
        }
      }
    }
  }
}
