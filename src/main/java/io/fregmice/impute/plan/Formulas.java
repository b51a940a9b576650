package io.fregmice.impute.plan;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.derived.Derived;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Term;
import io.fregmice.model.response.Family;
import io.fregmice.model.term.Adaptation;
import io.fregmice.model.term.BasisSizes;
import io.fregmice.model.term.Model;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The terms of the imputation models. Variables of {@code by} are constant, so they fall out.
 *
 * @param design the {@link DesignPredictors} among the analysis's
 * @param lessons by the name of a model's variable, or under {@link #OUTCOME}
 */
public record Formulas(
    ImputeSettings settings,
    Derived derived,
    Map<String, Call> calls,
    Model analysis,
    List<String> design,
    Map<String, Learnt> lessons) {
  /**
   * The key of the model by which compatible draws weigh the response. No variable has this name.
   */
  public static final String OUTCOME = "";

  public Learnt learnt(String key) {
    return lessons.getOrDefault(key, Learnt.NOTHING);
  }

  public Formulas with(String key, Learnt learnt) {
    Map<String, Learnt> all = new TreeMap<>(lessons);
    all.put(key, learnt);
    all.values().removeIf(Learnt.NOTHING::equals);
    return with(all);
  }

  public Formulas with(Map<String, Learnt> others) {
    return new Formulas(settings, derived, calls, analysis, design, others);
  }

  /** Returns the same, with the banded draw for these curves. */
  public Formulas banding(List<String> curves) {
    Map<String, ModelChoice> models = new HashMap<>(settings.models());
    curves.stream()
        .map(this::modelled)
        .forEach(name -> models.put(name, settings.choice(name).asBanded()));
    return new Formulas(settings.with(models), derived, calls, analysis, design, lessons);
  }

  /** Whether the job states the formula of a variable's model. */
  public boolean isStated(String name) {
    return settings.choice(modelled(name)).formula() != null;
  }

  public String response() {
    return analysis.formula().response();
  }

  /** Returns the response and the variables that restate it, which must not help to predict it. */
  List<String> responseSide() {
    Formula formula = analysis.formula();
    return Stream.of(
            derived.withParts(formula.sources(List.of(response()))),
            List.of(response()),
            derived.from(response()))
        .flatMap(List::stream)
        .filter(name -> !formula.sources(formula.predictors()).contains(name))
        // Those who enter late have survived so far, which bears on their predictors.
        .filter(name -> !formula.entryVariables().contains(name))
        .distinct()
        .toList();
  }

  private boolean isSummarised(Predicate<Definition> how) {
    return derived.among(derived.withParts(List.of(response()))).definitions().values().stream()
        .anyMatch(how);
  }

  /** Whether the analysis is linear in a variable's own mean, which a transform would bend. */
  boolean keepsMeanOf(String name) {
    return responseSide().contains(name)
        && analysis.responseModel().isLeastSquares()
        && !isSummarised(Definition::summarisesNonlinearly);
  }

  /** Whether any of these variables is a concurrent term of the analysis. */
  boolean anyConcurrent(Collection<String> names) {
    return names.stream().anyMatch(name -> analysis.formula().is(Call.Kind.CONCURRENT, name));
  }

  /**
   * Returns a variable's model. By default it has all other variables, and the analysis terms that
   * the variable is not in. In the paper's method only the response has those.
   *
   * @param concurrent whether terms may be concurrent, which sparse curves' fits cannot have
   */
  Model of(
      Variable target, Collection<String> leftOut, boolean withInteractions, boolean concurrent) {
    ModelChoice choice = settings.choice(modelled(target.name()));
    boolean response = responseSide().contains(target.name());
    List<Term> terms =
        new ArrayList<>(
            choice.formula() != null ? choice.formula().terms() : mainEffects(response));
    if (choice.formula() != null) {
      // Nobody can state the design's terms, and no model may go without them.
      List<String> stated = choice.formula().predictors();
      analysis.formula().terms().stream()
          .filter(
              term ->
                  !Collections.disjoint(term.variables(), design)
                      && stated.containsAll(term.without(design).variables()))
          .forEach(terms::add);
    }
    if (choice.formula() == null
        && withInteractions
        && (response || !Boolean.FALSE.equals(settings.compatible()))) {
      terms.addAll(analysis.formula().terms());
    }
    if (choice.formula() == null
        && !response
        && derived.has(response())
        && isSummarised(Definition::summarises)) {
      // A line in the curve would miss what its summary says.
      terms.add(Term.of(response()));
    }
    if (choice.formula() == null && anyConcurrent(derived.from(target.name()))) {
      terms.add(Term.of(Call.concurrent(response()).getKey()));
    }
    return model(
            target.name(),
            terms,
            leftOut,
            concurrent,
            Family.of(
                choice.method() == Method.PMM && target.type() == VariableType.COUNT
                    ? VariableType.CONTINUOUS
                    : target.type()),
            choice.basis() == null ? analysis.basis() : choice.basis(),
            choice.presmooth(),
            learnt(target.name()))
        .with(adaptation(target, choice));
  }

  /**
   * The response needs the freedom that the analysis has, or its imputations would blur what that
   * finds.
   */
  private Adaptation adaptation(Variable target, ModelChoice choice) {
    return target.isCurve()
            && responseSide().contains(target.name())
            && (choice.basis() == null || choice.basis().response() == 0)
        ? analysis.adaptation().forImputation()
        : Adaptation.NONE;
  }

  /**
   * Returns the name under which the job gives a variable's model: y, where log(y) is what is
   * drawn.
   */
  public String modelled(String name) {
    Call call = calls.get(name);
    return call == null ? name : call.variables().get(0);
  }

  /** Returns the analysis model with the auxiliary variables added. */
  public Model outcome() {
    return model(
            response(),
            Stream.concat(mainEffects(true).stream(), analysis.formula().terms().stream()).toList(),
            responseSide(),
            false,
            analysis.family(),
            analysis.basis(),
            analysis.presmooth(),
            learnt(OUTCOME))
        .with(analysis.adaptation().forImputation());
  }

  /** Returns what was learnt of that model. */
  public Learnt ofOutcome() {
    return learnt(OUTCOME).within(outcome().formula());
  }

  /** A model of the response has a variable only as the analysis does, if the analysis has it. */
  private List<Term> mainEffects(boolean ofResponse) {
    Formula formula = analysis.formula();
    return settings.variables(formula).stream()
        .filter(
            name ->
                !ofResponse
                    || formula.predictors().contains(name)
                    || !formula.sources(formula.predictors()).contains(name))
        .map(
            name ->
                name.equals(modelled(response())) && !derived.has(response()) ? response() : name)
        .map(Term::of)
        .toList();
  }

  private Model model(
      String response,
      List<Term> terms,
      Collection<String> leftOut,
      boolean concurrent,
      Family family,
      BasisSizes basis,
      boolean presmooth,
      Learnt learnt) {
    List<Term> kept =
        terms.stream()
            .filter(
                term ->
                    term.variables().stream()
                        .noneMatch(
                            name ->
                                name.equals(response)
                                    || leftOut.contains(name)
                                    || learnt.leftOut().contains(name)))
            .map(term -> term.without(settings.by()))
            .toList();
    Map<String, Call> own = new HashMap<>(calls);
    own.replaceAll(
        (name, call) ->
            concurrent || (call.kind() != Call.Kind.CONCURRENT && call.kind() != Call.Kind.OFFSET)
                ? call
                : new Call(Call.Kind.PLAIN, call.argument(), null, 0));
    // A curve and its concurrent term are no repeat of each other.
    Derived repeats =
        derived.among(
            derived.definitions().keySet().stream()
                .filter(
                    name ->
                        !own.containsKey(name)
                            || requireNonNull(own.get(name)).kind() != Call.Kind.CONCURRENT)
                .toList());
    Formula stated =
        new Formula(response, true, repeats.independent(kept, analysis.formula()), own);
    Learnt added = learnt.within(stated);
    return new Model(
        new Formula(
            response,
            true,
            Stream.concat(stated.terms().stream(), added.products().stream()).toList(),
            own),
        family,
        basis,
        analysis.center(),
        presmooth,
        added.bends(),
        Adaptation.NONE,
        analysis.shards());
  }
}
