package io.fregmice.impute;

import io.fregmice.data.Events;
import io.fregmice.data.Words;
import io.fregmice.formula.Formula;
import io.fregmice.formula.Term;
import java.util.List;

/**
 * Checks an analysis formula against the models that impute its variables.
 *
 * @param models the imputation model of each incomplete variable
 * @param planned the analysis formula that the imputations were made for
 * @param by variables that every model allows for, with their interactions
 */
public record Congeniality(List<Formula> models, Formula planned, List<String> by) {
  /** Warns of each term that some imputed variable was drawn without. */
  public void warn(Formula analysis, Events events) {
    List<Formula> relevant =
        models.stream().filter(model -> analysis.variables().contains(model.response())).toList();
    for (Term term : analysis.terms()) {
      List<String> without =
          relevant.stream()
              .filter(model -> !allowsFor(model, term.without(by), analysis.response(), relevant))
              .map(Formula::response)
              .toList();
      if (!without.isEmpty()) {
        events.warn(
            "term-left-out",
            "The imputation of "
                + Words.list(without)
                + " left out "
                + term
                + ", or its link to the response, so its estimate may be biased, usually toward"
                + " zero. Impute with it in the formula, and in any impute.models.");
      }
    }
  }

  private boolean allowsFor(Formula model, Term term, String response, List<Formula> relevant) {
    if (model.response().equals(response)) {
      return term.variables().isEmpty() || model.has(term);
    }
    // A predictor's model is linear, so for an interaction it is enough that it was foreseen.
    boolean foreseen =
        term.variables().size() < 2
            || planned.terms().stream().anyMatch(known -> known.without(by).sameAs(term))
            || relevant.stream().anyMatch(other -> other.has(term));
    return foreseen
        && (term.variables().contains(model.response())
            ? model.variables().contains(response) || by.contains(response)
            : model.variables().containsAll(term.variables()));
  }
}
