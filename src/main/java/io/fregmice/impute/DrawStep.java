package io.fregmice.impute;

import io.fregmice.data.Cohort;
import io.fregmice.data.InputException;
import io.fregmice.data.Seed;
import io.fregmice.data.Words;
import io.fregmice.draw.ImputationModel;
import io.fregmice.draw.Predictive;
import io.fregmice.draw.Recipients;
import io.fregmice.draw.Turn;
import io.fregmice.linalg.Matrices;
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
    Turn turn = shifter == null ? given : shifter.restored(given);
    Recipients recipients = target.recipients();
    int width = target.observed().width();
    Predictive fitted = target.constant().length == width ? null : model.fit(turn);
    double[][] rows =
        fitted == null
            ? new double[recipients.size()][width]
            : fitted.move(recipients, turn.random());
    if (!Matrices.isFinite(target.completeInPlace(rows, recipients))) {
      throw new InputException(
          "the imputations of "
              + target.variable().name()
              + " ran off to infinity. Look for extreme values, give it a min and max, or take"
              + " predictors out of impute.models."
              + target.variable().name()
              + ".formula.");
    }
    trace.record(turn.iteration(), recipients, rows, target.means());
    Scratch scratch = new Scratch(target, turn.current());
    scratch.set(recipients.subjects(), rows);
    if (turn.iteration() == turn.last()) {
      if (!Arrays.stream(recipients.subjects()).allMatch(scratch::admits)) {
        turn.events()
            .warn(
                "derived-out-of-range",
                "Some draws of "
                    + target.variable().name()
                    + " gave "
                    + Words.list(target.following().names())
                    + " no allowed value, so the nearest one was taken. Give its parts a min and"
                    + " max.");
      }
      trace.check().countImputed(target, rows);
      if (check != null && fitted != null) {
        SelfCheck.run(target, fitted, turn.resample(), check.start(), trace.check());
      }
    }
    return shifter == null
        ? scratch.data()
        : shifter.shifted(place, fitted, rows, given, turn.current());
  }
}
