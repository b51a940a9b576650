package io.fregmice.impute;

import io.fregmice.data.Events;
import io.fregmice.design.Designer;
import io.fregmice.design.Sample;
import io.fregmice.regress.Fit;
import java.util.HashMap;
import java.util.Map;

/** One regression as a stream fits it again and again, each time from the λ of the time before. */
final class Regressor {
  private final Designer designer;
  private final Map<Integer, double[]> smoothing = new HashMap<>();

  Regressor(Designer shared) {
    designer = shared.fork();
  }

  Designer designer() {
    return designer;
  }

  /** Returns the data of the visit's resample. */
  Sample sample(Visit visit) {
    return designer.sample(visit.current(), visit.resample().subjects(), visit.resample().counts());
  }

  Fit fit(Sample sample, Events events) {
    return fit(0, sample, events);
  }

  /** Fits one of several regressions on this design, which the key tells apart. */
  Fit fit(int key, Sample sample, Events events) {
    Fit fit =
        Fit.forImputation(
            designer.layout(), sample, smoothing.getOrDefault(key, new double[0]), events);
    smoothing.put(key, fit.logLambda());
    return fit;
  }

  /** Returns η for these subjects, at their current values. */
  double[][] predict(Fit fit, Visit visit, int[] subjects) {
    return fit.predict(designer.rows(visit.current(), subjects));
  }
}
