package io.fregmice.app.report;

import static java.util.stream.Collectors.joining;

import io.fregmice.app.job.BlankChoice;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.TermWords;
import io.fregmice.cohort.Blanks;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Formula;
import java.util.stream.IntStream;

/** What the methods paragraph says of rows, and empty cells, that were not simply missing. */
record BlankAccount(CohortResults results) {
  /** Returns a sentence for each, after a space. */
  String text() {
    Definition subset = results.job().data().subset();
    return (subset == null
            ? ""
            : " Only the rows with " + Words.printable(subset.text()) + " were used.")
        + (results.job().impute().settings().absentVisits()
            ? " Visits that a subject lacked were counted as missing."
            : "")
        + results.cohort().names().stream()
            .map(name -> discarded(name) + unasked(name) + censored(name) + ended(name))
            .collect(joining());
  }

  private String label(String name) {
    return new TermWords(results).label(name);
  }

  private String discarded(String name) {
    return results.job().variable(name).missingWhen().entrySet().stream()
        .map(
            flag ->
                " Values of "
                    + label(name)
                    + " were treated as missing where "
                    + label(flag.getKey())
                    + " was "
                    + String.join(" or ", flag.getValue())
                    + ".")
        .collect(joining());
  }

  private String unasked(String name) {
    BlankChoice stated = results.job().variable(name).statedBlanks();
    return stated.appliesWhen().isEmpty()
        ? ""
        : stated.appliesWhen().entrySet().stream()
            .map(when -> label(when.getKey()) + " was " + String.join(" or ", when.getValue()))
            .collect(
                joining(
                    " and ",
                    " The variable " + label(name) + " applied only where ",
                    ", and was set to " + stated.otherwise() + " elsewhere."));
  }

  private String censored(String name) {
    Blanks blanks = results.cohort().blanks();
    return !blanks.isCensored(name)
        ? ""
        : " The missing values of "
            + label(name)
            + " include "
            + IntStream.range(0, results.cohort().size())
                .mapToLong(row -> blanks.censored(name, row).points().length)
                .sum()
            + " past a limit of measurement, which were treated as censored and drawn beyond it.";
  }

  private String ended(String name) {
    String until = results.job().variable(name).statedBlanks().until();
    Formula formula = results.layout().model().formula();
    return until == null || !results.cohort().blanks().endsEarly(name)
        ? ""
        : " Each curve of "
            + label(name)
            + " ended at its own "
            + label(until)
            + ", and later points were not counted as missing"
            + (formula.response().equals(name)
                ? "; estimates at each point are for those still under observation."
                : formula.predictors().contains(name)
                    ? "; its effect was averaged over each curve's own length."
                    : ".");
  }
}
