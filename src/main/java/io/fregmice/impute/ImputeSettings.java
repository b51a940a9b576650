package io.fregmice.impute;

import io.fregmice.data.Variable;
import io.fregmice.data.VariableType;
import io.fregmice.design.Family;
import io.fregmice.design.Model;
import io.fregmice.formula.Formula;
import io.fregmice.formula.Term;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The settings of the chained equations, apart from the number of streams.
 *
 * @param by variables within whose groups everything is done separately
 * @param pve the share of residual variance that a curve's draws keep
 */
public record ImputeSettings(
    int iterations,
    List<String> auxiliary,
    List<String> by,
    double pve,
    Map<String, ModelChoice> models)
    implements Serializable {
  public static final ImputeSettings DEFAULT =
      new ImputeSettings(20, List.of(), List.of(), 1, Map.of());

  public ImputeSettings {
    auxiliary = List.copyOf(auxiliary);
    by = List.copyOf(by);
    models = Collections.unmodifiableMap(new TreeMap<>(models));
  }

  public ModelChoice choice(String variable) {
    return models.getOrDefault(variable, ModelChoice.DEFAULT);
  }

  /** Returns the job's variables: the analysis model's, then those that only help to impute. */
  public List<String> variables(Formula analysis) {
    Set<String> names = new LinkedHashSet<>(analysis.variables());
    names.addAll(auxiliary);
    names.addAll(by);
    models.forEach(
        (name, choice) -> {
          names.add(name);
          if (choice.formula() != null) {
            names.addAll(choice.formula().predictors());
          }
        });
    return List.copyOf(names);
  }

  /**
   * Returns a variable's imputation model. By default it has all other variables, and the analysis
   * response has the analysis terms too. Variables of {@code by} are constant, so they fall out.
   */
  public Model modelOf(Variable target, Model analysis) {
    ModelChoice choice = choice(target.name());
    List<Term> terms = new ArrayList<>();
    if (choice.formula() != null) {
      terms.addAll(choice.formula().terms());
    } else {
      variables(analysis.formula()).stream()
          .filter(name -> !name.equals(target.name()))
          .forEach(name -> terms.add(Term.of(name)));
      if (target.name().equals(analysis.formula().response())) {
        terms.addAll(analysis.formula().terms());
      }
    }
    terms.replaceAll(term -> term.without(by));
    Family family =
        choice.method() == Method.PMM && target.type() == VariableType.COUNT
            ? Family.GAUSSIAN
            : Family.of(target.type());
    return new Model(
        new Formula(target.name(), true, terms),
        family,
        choice.basis() == null ? analysis.basis() : choice.basis(),
        analysis.center(),
        choice.presmooth());
  }
}
