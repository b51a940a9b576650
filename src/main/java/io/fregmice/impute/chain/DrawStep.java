package io.fregmice.impute.chain;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Question;
import io.fregmice.cohort.Resample;
import io.fregmice.impute.diagnostics.SelfCheck;
import io.fregmice.impute.diagnostics.Trace;
import io.fregmice.impute.draw.ImputationModel;
import io.fregmice.impute.draw.Predictive;
import io.fregmice.impute.draw.Recipients;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.plan.Target;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.InputException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fits a variable's model, draws its gaps, and traces what was drawn.
 *
 * @param check the seed of the last turn's self-check; null for none
 * @param place the target's, in its group
 * @param shifter null where the gaps are missing at random
 */
record DrawStep(
    Target target,
    ImputationModel model,
    Trace trace,
    @Nullable Seed check,
    int place,
    @Nullable Shifter shifter)
    implements Step {
  @Override
  public Cohort take(Turn given) {
    Turn turn = amongThoseAsked(shifter == null ? given : shifter.restored(given));
    Recipients recipients = target.recipients();
    int width = target.observed().width();
    Randomness draws = turn.random().fork();
    Predictive fitted = target.constant().length == width ? null : model.fit(turn);
    double[][] rows =
        fitted == null ? new double[recipients.size()][width] : fitted.move(recipients, draws);
    if (!Matrices.isFinite(target.completeInPlace(rows, recipients))) {
      throw new InputException(
          "the imputations of " + target.variable().name() + " ran off to infinity",
          "Look for extreme values, give it a min and max, or take predictors out of impute.models."
              + target.variable().name()
              + ".formula.");
    }
    trace.record(turn.iteration(), target.existing(), rows, target.means());
    TrialData scratch = new TrialData(target, turn.current());
    scratch.set(recipients.rowIds(), rows);
    if (turn.iteration() == turn.last()) {

      trace.check().countImputed(target, rows);
      // Values that were observed lie within the limits, and draws need not.
      if (check != null && fitted != null && !target.choices().censored()) {
        SelfCheck.run(target, fitted, turn.resample(), check.start(), trace.check());
      }
    }
    return shifter == null
        ? scratch.data()
        : shifter.shifted(place, fitted, rows, given, turn.current());
  }

  /** Only rows that were asked train a question's model, and its draws move on from the answers. */
  private Turn amongThoseAsked(Turn turn) {
    Cohort data = turn.current();
    String name = target.variable().name();
    Question question = data.blanks().question(name).orElse(null);
    if (question == null) {
      return turn;
    }
    Resample asked = turn.resample().among(row -> !question.isSkipped(data, row));
    int[] rows =
        Arrays.stream(target.recipients().rowIds())
            .flatMap(row -> Arrays.stream(target.rowsOf(row)))
            .toArray();
    return turn.with(
        data.names().contains(Question.answer(name))
            ? data.with(
                data.column(name)
                    .with(rows, Matrices.rows(data.column(Question.answer(name)).rows(), rows)))
            : data,
        asked.rowIds().length == 0 ? Resample.of(target.donors()) : asked);
  }
}
