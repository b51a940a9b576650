package io.fregmice.impute;

import io.fregmice.data.Cohort;

/** Fits a variable's model, draws its gaps, and traces what was drawn. */
record DrawStep(Target target, ImputationModel model, Trace trace) implements Step {
  @Override
  public Cohort take(Visit visit) {
    Recipients recipients = target.recipients();
    int width = target.observed().width();
    double[][] rows =
        target.constant().length == width
            ? new double[recipients.size()][width]
            : model.fit(visit).draw(recipients, visit.random());
    target.completeInPlace(rows, recipients);
    trace.record(visit.iteration(), recipients.known(), rows);
    return visit.current().with(target.observed().with(recipients.subjects(), rows));
  }
}
