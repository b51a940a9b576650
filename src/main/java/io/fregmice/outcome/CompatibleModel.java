package io.fregmice.outcome;

import io.fregmice.data.Clusters;
import io.fregmice.data.Cohort;
import io.fregmice.draw.Evidence;
import io.fregmice.draw.ImputationModel;
import io.fregmice.draw.Misfit;
import io.fregmice.draw.Predictive;
import io.fregmice.draw.Prior;
import io.fregmice.draw.Turn;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Draws a predictor from f(response | predictor, rest) × g(predictor | rest), so that imputations
 * cannot contradict the analysis (Bartlett, Seaman, White and Carpenter 2015).
 *
 * @param prior g
 * @param outcome f
 */
public record CompatibleModel(
    String predictor,
    Prior.Source prior,
    Outcome.Source outcome,
    Function<Cohort, Trial> trials,
    Clusters clusters)
    implements ImputationModel {
  @Override
  public Predictive fit(Turn turn) {
    Trial trial = trials.apply(turn.current());
    Outcome fitted = outcome.fit(turn, trial.data());
    return prior
        .fit(turn)
        .given(
            new Weights(
                trial,
                fitted,
                trial.isDirect() ? fitted.misfits(predictor) : Optional.empty(),
                clusters));
  }

  private record Weights(
      Trial trial, Outcome outcome, Optional<IntFunction<Misfit>> misfit, Clusters clusters)
      implements Evidence {
    @Override
    public double[] weigh(int[] subjects, double[][] rows) {
      outcome.update(trial.set(subjects, rows));
      double[] weights = new double[subjects.length];
      for (int j = 0; j < weights.length; j++) {
        double weight = outcome.logDensity(subjects[j]);
        weights[j] =
            trial.admits(subjects[j]) && !Double.isNaN(weight) ? weight : Double.NEGATIVE_INFINITY;
      }
      return weights;
    }

    @Override
    public boolean isLinear() {
      return misfit.isPresent();
    }

    @Override
    public List<Misfit> misfits(int[] subjects) {
      return Arrays.stream(subjects).mapToObj(misfit.orElseThrow()).toList();
    }

    @Override
    public int[][] waves(int[] subjects) {
      return clusters.apart(subjects);
    }
  }
}
