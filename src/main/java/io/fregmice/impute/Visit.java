package io.fregmice.impute;

import io.fregmice.data.Column;
import io.fregmice.data.Events;
import io.fregmice.data.Randomness;
import io.fregmice.regress.Designer;
import io.fregmice.regress.Fit;
import io.fregmice.regress.Sample;
import java.util.Map;

/**
 * One visit of the chain to one variable: all that a draw may use.
 *
 * @param iteration counted from 1
 * @param current the variable's completed values
 * @param sample the data of the resample
 * @param recipients the design rows of the subjects with gaps
 * @param smoothing the log λ of this variable's last fits, by a key of the draw's choosing
 */
record Visit(
    int iteration,
    Column current,
    Designer designer,
    Bootstrap.Resample resample,
    Sample sample,
    double[][] recipients,
    Map<Integer, double[]> smoothing,
    Randomness random,
    Events events) {
  /** Fits the variable's model to the bootstrap sample. */
  Fit fit() {
    return fit(0, sample);
  }

  /** Fits the model to another sample, starting from the λ of the last fit with this key. */
  Fit fit(int key, Sample data) {
    Fit fit =
        Fit.forImputation(
            designer.layout(), data, smoothing.getOrDefault(key, new double[0]), events);
    smoothing.put(key, fit.logLambda());
    return fit;
  }
}
