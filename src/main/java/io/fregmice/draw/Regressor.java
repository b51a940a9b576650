package io.fregmice.draw;

import io.fregmice.data.Cohort;
import io.fregmice.data.Events;
import io.fregmice.design.Designer;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Matrices;
import io.fregmice.regress.Fit;
import io.fregmice.regress.GlsLikelihood;
import java.util.HashMap;
import java.util.Map;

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
    return designer.sample(turn.current(), turn.resample().subjects(), turn.resample().counts());
  }

  public Fit fit(Sample sample, Events events) {
    return fit(0, sample, events);
  }

  /** Fits one of several regressions on this design, which the key tells apart. */
  public Fit fit(int key, Sample sample, Events events) {
    Fit fit =
        Fit.forImputation(
            designer.layout(), sample, smoothing.getOrDefault(key, new double[0]), events);
    smoothing.put(key, fit.nextLogLambda());
    return fit;
  }

  public Fit fit(Sample sample, GlsLikelihood.Sums sums, Events events) {
    Fit fit =
        Fit.forImputation(
            designer.layout(), sample, sums, smoothing.getOrDefault(0, new double[0]), events);
    smoothing.put(0, fit.nextLogLambda());
    return fit;
  }

  /** Returns η for these subjects, at their current values. */
  public double[][] predict(Fit fit, Cohort data, int[] subjects) {
    return fit.predict(designer.rows(data, subjects), designer.varying(data, subjects));
  }

  /** Returns how much larger η is for these subjects in one data set than in another. */
  double[][] difference(Fit fit, Cohort one, Cohort other, int[] subjects) {
    return Matrices.subtractFromInPlace(predict(fit, one, subjects), predict(fit, other, subjects));
  }
}
