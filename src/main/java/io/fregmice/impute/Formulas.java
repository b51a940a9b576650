package io.fregmice.impute;
import io.fregmice.formula.Formula;
import io.fregmice.data.VariableType;
import java.util.ArrayList;
import java.util.stream.Stream;
import io.fregmice.design.BasisSizes;
import io.fregmice.formula.Term;
import io.fregmice.design.Family;
import java.util.Collection;
import io.fregmice.data.Variable;
import java.util.List;
import io.fregmice.design.Model;
import io.fregmice.relation.Derived;

/** The terms of the imputation models. Variables of {@code by} are constant, so they fall out. */
record Formulas(ImputeSettings settings, Derived derived, Model analysis) {
  String response() {
    return analysis.formula().response();
  }

  /** Returns the response and the variables that restate it, which must not help to predict it. */
  List<String> responseSide() {
    return Stream.concat(
            derived.withParts(List.of(response())).stream(), derived.from(response()).stream())
        .filter(name -> !analysis.formula().predictors().contains(name))
        .toList();
  }

  /**
   * Returns a variable's model. By default it has all other variables, and the analysis terms that
   * the variable is not in. In the paper's method only the response has those.
   */
  Model of(Variable target, Collection<String> leftOut, boolean withInteractions) {
    ModelChoice choice = settings.choice(target.name());
    List<Term> terms =
        new ArrayList<>(choice.formula() != null ? choice.formula().terms() : mainEffects());
    if (choice.formula() == null
        && withInteractions
        && (responseSide().contains(target.name())
            || !Boolean.FALSE.equals(settings.compatible()))) {
      terms.addAll(analysis.formula().terms());
    }
    return model(
        target.name(),
        terms,
        leftOut,
        choice.method() == Method.PMM && target.type() == VariableType.COUNT
            ? Family.GAUSSIAN
            : Family.of(target.type()),
        choice.basis() == null ? analysis.basis() : choice.basis(),
        choice.presmooth());
  }

  /** Returns the analysis model with the auxiliary variables added. */
  Model outcome(Family family) {
    return model(
        response(),
        Stream.concat(mainEffects().stream(), analysis.formula().terms().stream()).toList(),
        responseSide(),
        family,
        analysis.basis(),
        analysis.presmooth());
  }

  private List<Term> mainEffects() {
    return settings.variables(analysis.formula()).stream().map(Term::of).toList();
  }

  private Model model(
      String response,
      List<Term> terms,
      Collection<String> leftOut,
      Family family,
      BasisSizes basis,
      boolean presmooth) {
    List<Term> kept =
        terms.stream()
            .filter(
                term ->
                    term.variables().stream()
                        .noneMatch(name -> name.equals(response) || leftOut.contains(name)))
            .map(term -> term.without(settings.by()))
            .toList();
    return new Model(
        new Formula(response, true, derived.independent(kept, analysis.formula())),
        family,
        basis,
        analysis.center(),
        presmooth);
  }
}
