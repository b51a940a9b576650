package io.fregmice.impute.diagnostics;

import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.formula.Term;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Checks an analysis formula against the models that impute its variables.
 *
 * @param models the imputation model of each incomplete variable
 * @param compatible the variables that are drawn through the planned formula besides
 * @param planned the analysis formula that the imputations were made for
 * @param by variables that every model allows for, with their interactions
 * @param imputed all the variables that the imputation knew
 */
public record Congeniality(
    List<Formula> models,
    Set<String> compatible,
    Formula planned,
    List<String> by,
    List<String> imputed) {
  /** Warns of each term that some imputed variable was drawn without. */
  public void warn(Formula analysis, Events events) {
    List<Formula> relevant =
        models.stream()
            .filter(
                model ->
                    !Collections.disjoint(
                        analysis.sources(analysis.variables()),
                        model.sources(List.of(model.response()))))
            .toList();
    for (Term term : analysis.terms()) {
      List<String> without =
          relevant.stream()
              .filter(model -> !allowsFor(model, term.without(by), analysis))
              .map(Formula::response)
              .distinct()
              .toList();
      if (!without.isEmpty()) {
        events.warn(
            EventCode.TERM_LEFT_OUT,
            "The imputation of "
                + Words.list(without)
                + " left out "
                + analysis.label(term)
                + ", or its link to the response, so its estimate may be biased, usually toward"
                + " zero. "
                + remedy(term, analysis));
      }
    }
    List<String> drawn =
        relevant.stream().map(Formula::response).filter(compatible::contains).distinct().toList();
    boolean within =
        analysis.response().equals(planned.response())
            && analysis.terms().stream().allMatch(planned::has);
    if (!drawn.isEmpty() && !(within && planned.terms().stream().allMatch(analysis::has))) {
      events.warn(
          EventCode.FORMULA_CHANGED,
          "The draws of "
              + Words.list(drawn)
              + " were made compatible with "
              + planned
              + ", which is not this formula. "
              + (within
                  ? "This one has fewer terms, so its intervals are if anything too wide."
                  : "What that one lacks may be biased toward zero.")
              + " Run the job again with this formula to be sure.");
    }
  }

  /** A concurrent predictor is never drawn compatibly, so the usual remedy would not help. */
  private String remedy(Term term, Formula analysis) {
    return planned.has(term)
            && term.variables().stream().anyMatch(name -> analysis.is(Call.Kind.CONCURRENT, name))
        ? "A concurrent predictor is drawn from a line in the response. So put the term's factor in"
            + " impute.by, or make its function a curve of its own in the data."
        : planned.has(term)
            ? "Add it to any formula in impute.models, and remove any pmm or compatible: false from"
                + " the variables in it."
            : "Impute again with it in the formula.";
  }

  private boolean allowsFor(Formula model, Term term, Formula analysis) {
    String response = analysis.response();
    String name = model.response();
    if (term.variables().isEmpty()) {
      return true;
    }
    if (compatible.contains(name)) {
      return term.variables().size() == 1
          ? (planned.has(term) || imputed.containsAll(restated(term, analysis).variables()))
              && imputed.containsAll(analysis.sources(List.of(response)))
          // That the response is now a summary of the planned one has a warning of its own.
          : analysis.sources(List.of(response)).equals(planned.sources(List.of(planned.response())))
              && planned.terms().stream().anyMatch(known -> known.without(by).sameAs(term));
    }
    // In a predictor's own model, the response takes its place in the term.
    Term needed =
        new Term(
                restated(term, analysis).variables().stream()
                    .map(
                        each ->
                            !each.equals(name)
                                ? each
                                : model.predictors().contains(response)
                                    ? response
                                    : analysis.sources(List.of(response)).get(0))
                    .toList())
            .without(by);
    return needed.variables().isEmpty()
        || model.has(term)
        || model.terms().stream().anyMatch(own -> restated(own, model).sameAs(needed));
  }

  /** Returns a term with each function that only restates a variable replaced by that variable. */
  private static Term restated(Term term, Formula formula) {
    return new Term(
        term.variables().stream()
            .map(
                name -> {
                  Call call = formula.calls().get(name);
                  return call != null && call.restates() ? call.variables().get(0) : name;
                })
            .toList());
  }
}
