package io.fregmice.app.input;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Expression;
import io.fregmice.model.formula.Formula;
import java.util.List;

/** Warns where a survival status is in words, of which the alphabet alone picks the event. */
final class EventWords {
  private EventWords() {}

  static void warn(Job job, Cohort cohort, Events events) {
    Formula formula = job.analysis().formula();
    Call call = formula.calls().get(formula.response());
    Definition status = call == null ? null : call.status();
    if (status == null || !(status.expression() instanceof Expression.Slot)) {
      return;
    }
    Variable variable = cohort.variable(status.variables().get(0));
    List<String> levels = variable.levels();
    if (levels.size() == 2
        && job.variable(variable.name()).levels().isEmpty()
        && !levels.get(1).matches("(?i)yes|y|true|t|\\d+")) {
      events
          .about(variable.name())
          .warn(
              EventCode.EVENT_WORD,
              Words.quote(levels.get(1))
                  + " was taken for the event, and "
                  + Words.quote(levels.get(0))
                  + " for censoring, by their order in the alphabet. Name the event in Surv(), as "
                  + variable.name()
                  + " == \""
                  + Words.printable(levels.get(0))
                  + "\" or "
                  + variable.name()
                  + " == \""
                  + Words.printable(levels.get(1))
                  + "\".");
    }
  }
}
