package io.fregmice.impute.chain;

import static java.util.Objects.requireNonNull;

import io.fregmice.cohort.Column;
import io.fregmice.cohort.Level;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.compatible.CompatibleModel;
import io.fregmice.impute.compatible.NormalOutcome;
import io.fregmice.impute.compatible.Outcome;
import io.fregmice.impute.compatible.ScalarOutcome;
import io.fregmice.impute.draw.ImputationModel;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.latent.LatentModel;
import io.fregmice.impute.latent.effects.LevelEffects;
import io.fregmice.impute.plan.DrawPlan;
import io.fregmice.impute.plan.Group;
import io.fregmice.impute.plan.Recipe;
import io.fregmice.impute.plan.Target;
import io.fregmice.math.linear.Tabulate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Starts one stream's models, and holds what they share: the response, as compatible draws see it.
 */
final class Draws {
  private final Group.@Nullable Response response;

  /** A discrete response's latent values, which its own draws and the compatible ones share. */
  private final @Nullable LatentModel latentResponse;

  private @Nullable Working working;

  /** A working response, and the iteration and values that it was made from. */
  private record Working(Column column, int iteration, Column source) {}

  Draws(Group.@Nullable Response response) {
    this.response = response;
    Recipe discrete = response == null ? null : response.discrete();
    latentResponse =
        discrete != null && discrete.plan() instanceof DrawPlan.Latent latent
            ? latent.prior(new Regressor(discrete.designer()))
            : null;
  }

  /** Returns the model of the target that has this place in its group. */
  ImputationModel modelOf(int place, Target target, Regressor regressor) {
    if (latentResponse != null && target.recipe().equals(requireNonNull(response).discrete())) {
      return latentResponse;
    }
    return target
        .recipe()
        .plan()
        .start(
            regressor,
            prior ->
                new CompatibleModel(
                    target.variable().name(),
                    prior,
                    outcome(requireNonNull(response), place, target),
                    current -> new TrialData(target, current),
                    target.structure()));
  }

  private Outcome.Source outcome(Group.Response of, int place, Target target) {
    Regressor regressor = new Regressor(of.designer());
    Structure structure = target.structure();
    // Given a unit's own effect, the response would say little of a variable of that unit's.
    boolean mixed = !of.levels().isEmpty() && target.choices().per() != Level.SUBJECT;
    return of.designer().layout().responseModel().isLeastSquares()
        ? new NormalOutcome(
            regressor,
            turn -> normal(of, turn),
            of.variance(),
            mixed ? new LevelEffects(of.levels(), regressor.designer(), true) : null,
            structure.repeats() && !mixed ? structure : null,
            of.coordinates().get(place))
        : (turn, trial) -> new ScalarOutcome(regressor, turn, trial, target::rowsOf);
  }

  /** One working response serves an iteration's predictors, until the response itself is drawn. */
  @SuppressWarnings("ReferenceEquality") // Columns never change, so another one is another version.
  private Column normal(Group.Response of, Turn turn) {
    Column current = turn.current().column(of.designer().layout().response().name());
    if (latentResponse == null && !of.logged()) {
      return current;
    }
    if (working == null || working.iteration != turn.iteration() || working.source != current) {
      working =
          new Working(
              latentResponse == null
                  ? logged(current)
                  : latentResponse
                      .fit(turn)
                      .workingResponse(requireNonNull(of.discrete()).designer().layout().link()),
              turn.iteration(),
              current);
    }
    return working.column;
  }

  /** A tenth of the mean is added where there are zeros. */
  private static Column logged(Column response) {
    double shift = response.range()[0] > 0 ? 0 : response.values().average().orElse(1) / 10;
    return new Column(
        response.variable(),
        Tabulate.rows(
            response.rows(),
            row ->
                Arrays.stream(row).map(value -> Math.log(Math.max(value, 0) + shift)).toArray()));
  }
}
