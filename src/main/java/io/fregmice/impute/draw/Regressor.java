package io.fregmice.impute.draw;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Matrices;
import io.fregmice.message.Events;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.fit.Parameters;
import io.fregmice.model.likelihood.LeastSquares;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.term.Designer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One regression as a stream fits it again and again, each time from the λ of the time before. */
public final class Regressor {
  private final Designer designer;
  private final Map<Integer, double[]> smoothing = new HashMap<>();

  public Regressor(Designer shared) {
    designer = shared.fork();
  }

  public Designer designer() {
    return designer;
  }

  /** Returns the data of the turn's resample. */
  public Sample sample(Turn turn) {
    return designer.sample(turn.current(), turn.resample());
  }

  public Parameters fit(Turn turn) {
    return fit(sample(turn), turn);
  }

  public Parameters fit(Sample sample, Turn turn) {
    return fit(0, sample, null, turn.iteration() < turn.last(), turn.events());
  }

  public Parameters fit(Sample sample, Events events) {
    return fit(0, sample, null, events);
  }

  /**
   * Fits one of several regressions on this design, which the key tells apart.
   *
   * @param sparse the values of sparse curves, in place of the sample's; null for whole rows
   */
  public Parameters fit(
      int key, Sample sample, LeastSquares.@Nullable OwnPoints sparse, Events events) {
    return fit(key, sample, sparse, false, events);
  }

  private Parameters fit(
      int key,
      Sample sample,
      LeastSquares.@Nullable OwnPoints sparse,
      boolean provisional,
      Events events) {
    Fit fit =
        Fit.forImputation(
            designer.layout(),
            sample,
            sparse,
            smoothing.getOrDefault(key, new double[0]),
            provisional,
            events);
    smoothing.put(key, fit.nextLogLambda());
    return fit.parameters();
  }

  /** Returns η for these rows, at their current values. */
  public double[][] predict(Parameters fit, Cohort data, int[] rowIds) {
    return fit.predict(designer.design(data, rowIds));
  }

  /** Returns how much larger η is for these rows in one data set than in another. */
  double[][] difference(Parameters fit, Cohort one, Cohort other, int[] rowIds) {
    return Matrices.subtractFromInPlace(predict(fit, one, rowIds), predict(fit, other, rowIds));
  }
}
