package io.fregmice.model.response;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Basis;
import io.fregmice.model.likelihood.Likelihood;
import io.fregmice.model.likelihood.Newton;
import io.fregmice.model.likelihood.Sample;
import java.util.Arrays;

/**
 * A family with its canonical link, in which each value has its own mean (McCullagh and Nelder
 * 1989).
 */
abstract class ExponentialFamily implements ResponseModel {
  /** Returns −2 log likelihood at a dispersion of 1, less a constant that keeps it small. */
  abstract double deviance(double y, double eta, double mean);

  /** Returns dw/dη. */
  abstract double weightSlope(double mean);

  /** Returns an η near the observation, from which to start iterating. */
  abstract double start(double y);

  @Override
  public Likelihood likelihood(Sample sample, Basis basis, double[][] gram) {
    return new Newton(new GlmLikelihood(this, sample, basis));
  }

  @Override
  public Density density(double[] responses, double[] status, double[] eta, double[] counts) {
    return (row, own) -> -deviance(responses[row], own, link().mean(own)) / 2;
  }

  @Override
  public double explained(Sample sample, double deviance) {
    double[][] responses = sample.responses();
    double[] means = Matrices.meanRow(responses, sample.weights());
    double constant = 0;
    // It is not 0 for a proportion, as mean imputation makes of a binary response.
    double perfect = 0;
    for (int t = 0; t < means.length; t++) {
      double level =
          sample.offsets() == null
              ? link().eta(means[t])
              : level(Matrices.column(sample.offsets(), t), sample.weights(), means[t]);
      // A mean at the end of its range has only observations that equal it.
      for (int i = 0; i < responses.length && Double.isFinite(level); i++) {
        double eta = level + sample.offset(i, t);
        constant += sample.weights()[i] * deviance(responses[i][t], eta, link().mean(eta));
        double y = responses[i][t];
        perfect += end(y) == 0 ? sample.weights()[i] * deviance(y, link().eta(y), y) : 0;
      }
    }
    return 1 - (deviance - perfect) / (constant - perfect);
  }

  /** Finds by bisection the intercept that, beside the offsets, gives the observed mean. */
  private double level(double[] offsets, double[] weights, double mean) {
    double low = -1e3;
    double high = 1e3;
    while (high - low > 1e-10) {
      double middle = (low + high) / 2;
      if (Matrices.dot(
              weights, Arrays.stream(offsets).map(offset -> link().mean(middle + offset)).toArray())
          < mean * Matrices.sum(weights)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
