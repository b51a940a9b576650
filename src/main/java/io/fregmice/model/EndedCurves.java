package io.fregmice.model;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.term.Layout;
import java.util.Arrays;

/** What an analysis cannot do with curves that end early, and where it grows thin. */
final class EndedCurves {
  /** With fewer subjects, a sandwich that counts on all of them is too narrow. */
  private static final int FEW = 20;

  private EndedCurves() {}

  static void require(Layout layout, Cohort observed) {
    Formula formula = layout.model().formula();
    for (String name : formula.variables()) {
      boolean response = name.equals(formula.response());
      if (!observed.blanks().endsEarly(name)) {
        continue;
      }
      if (response && !formula.random().isEmpty()) {
        throw refusal(
            name, "have random terms", "Remove them, and name the grouping in data.cluster.");
      } else if (formula.is(Call.Kind.CONCURRENT, name) || formula.is(Call.Kind.OFFSET, name)) {
        throw refusal(
            name, "be used point by point", "Name the curve as it is, or take its mean().");
      } else if (!response && layout.model().presmooth()) {
        throw refusal(name, "be presmoothed", "Remove analysis.presmooth.");
      }
    }
  }

  private static InputException refusal(String name, String what, String remedy) {
    return new InputException(
        "analysis.formula", name + " ends early under until, and so cannot " + what, remedy);
  }

  /** Warns of the stretch of a response in which few subjects are left. */
  static void warn(Variable response, Cohort domain, Events events) {
    int points = response.grid().size();
    int[] lengths =
        Arrays.stream(domain.structure().bySubject())
            .mapToInt(
                own ->
                    Arrays.stream(own)
                        .map(row -> domain.blanks().length(response.name(), row, points))
                        .max()
                        .orElse(0))
            .sorted()
            .toArray();
    int enough = lengths[Math.max(0, lengths.length - FEW)];
    if (enough < points) {
      events
          .about(response.name())
          .warn(
              EventCode.FEW_LEFT,
              "From t = "
                  + Words.exact(response.grid().at(enough))
                  + " on, under "
                  + FEW
                  + " subjects still have "
                  + response.name()
                  + ". Estimates there rest on a few of them, and intervals and tests are too"
                  + " confident. End the curve before that, by its grid or columns in"
                  + " data.curves.");
    }
  }
}
