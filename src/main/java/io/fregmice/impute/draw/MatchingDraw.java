package io.fregmice.impute.draw;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.EventCode;
import io.fregmice.model.fit.Parameters;
import io.fregmice.model.likelihood.Sample;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Predictive mean matching (Little 1988): one of the 5 donors j with the least |η_j − η|. Donors
 * come from the bootstrap sample, so imputations differ between streams even when the order of
 * means does not.
 */
public record MatchingDraw(Variable variable, Regressor regressor) implements ImputationModel {
  private static final int DONORS = 5;

  @Override
  public Predictive fit(Turn turn) {
    Sample sample = regressor.sample(turn);
    Parameters fit = regressor.fit(sample, turn);
    double[] fitted = Matrices.column(fit.predict(sample.design()), 0);

    Bounds values = variable.bounds();
    boolean binary = variable.type() == VariableType.BINARY;
    int[] everyone =
        Arrays.stream(Ordering.descending(Matrices.scaled(-1, fitted)))
            .flatMap(i -> IntStream.range(0, (int) sample.counts()[i]).map(copy -> i))
            .toArray();
    int[] withinBounds =
        Arrays.stream(everyone)
            .filter(i -> binary || values.contains(sample.responses()[i][0]))
            .toArray();
    int[] donors = withinBounds.length > 0 ? withinBounds : everyone;
    if (withinBounds.length == 0) {
      turn.events()
          .notice(
              EventCode.CLAMPED,
              "No donor of "
                  + variable.name()
                  + " lay within min and max, so the bound was imputed.");
    }
    double[] means = Matrices.entries(fitted, donors);
    return SimplePredictive.additive(
        regressor,
        fit,
        turn.current(),
        (recipients, random) -> {
          double[][] rows = regressor.predict(fit, turn.current(), recipients.rowIds());
          for (double[] row : rows) {
            double chosen =
                means[nearest(means, row[0], random.below(Math.min(DONORS, donors.length)))];
            // Donors with equal means, as under categorical predictors, are equally likely.
            int first = Ordering.firstNotBelow(means, chosen);
            int tied = Ordering.firstNotBelow(means, Math.nextUp(chosen)) - first;
            double given = sample.responses()[donors[first + random.below(tied)]][0];
            row[0] = binary ? variable.outcome(given == 1) : values.clamp(given);
          }
          return rows;
        });
  }

  /** Returns the index of the sorted value that is the given rank, from 0, in nearness. */
  private static int nearest(double[] sorted, double value, int rank) {
    int above = Ordering.firstNotBelow(sorted, value);
    int below = above - 1;
    int index = above;
    for (int taken = 0; taken <= rank; taken++) {
      boolean down =
          above == sorted.length || (below >= 0 && value - sorted[below] <= sorted[above] - value);
      index = down ? below-- : above++;
    }
    return index;
  }
}
