package io.fregmice.model.response;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A distribution for a response that is never negative, of which a model gives only the mean e^η.
 * It is zero with a chance that is logistic in η. Otherwise it is its mean times an error that some
 * power makes normal (Box and Cox 1964): the power is 0 for a lognormal, and near 1/3 for a gamma.
 */
final class RelativeErrors {
  private static final int POWERS = 12;
  private static final int STEPS = 8;

  /** The logit of a zero is linear in η less its mean. */
  private final double centre;

  private final double[] logit = {Double.NEGATIVE_INFINITY, 0};
  private final Normal positive;

  /** The errors' power, with its mean and variance, and the log likelihood that they have. */
  private record Normal(double power, double mean, double variance, double logLikelihood) {
    static Normal of(double power, double[] logs, double[] counts) {
      double total = Matrices.sum(counts);
      double[] values = Arrays.stream(logs).map(log -> transformed(power, log)).toArray();
      double mean = Matrices.dot(counts, values) / total;
      double variance =
          Matrices.dot(
                      counts,
                      Arrays.stream(values).map(value -> (value - mean) * (value - mean)).toArray())
                  / total
              + 1e-12;
      return new Normal(
          power,
          mean,
          variance,
          power * Matrices.dot(counts, logs) - total * Math.log(variance) / 2);
    }
  }

  /** Takes every row, and how often each is counted. */
  RelativeErrors(double[] responses, double[] eta, double[] counts) {
    centre = Matrices.dot(counts, eta) / Matrices.sum(counts);
    if (Arrays.stream(responses).anyMatch(y -> y <= 0)) {
      fitZeros(responses, eta, counts);
    }
    int[] rows = Tabulate.where(responses.length, i -> responses[i] > 0);
    double[] logs = Tabulate.values(rows, i -> logError(responses[i], eta[i]));
    // A resample may hold too few of the positive values to show their spread.
    double[] own = Tabulate.values(rows, i -> counts[i] + 1.0 / rows.length);
    positive =
        IntStream.rangeClosed(0, POWERS)
            .mapToObj(j -> Normal.of((double) j / POWERS, logs, own))
            .max(Comparator.comparingDouble(Normal::logLikelihood))
            .orElseThrow();
  }

  /** Newton's steps, under a normal prior of SD 3 that keeps both coefficients finite. */
  private void fitZeros(double[] responses, double[] eta, double[] counts) {
    double[][] design = Tabulate.rows(eta.length, i -> new double[] {1, eta[i] - centre});
    double[] precision = {1.0 / 9, 1.0 / 9};
    logit[0] = 0;
    for (int step = 0; step < STEPS; step++) {
      double[] chances =
          Arrays.stream(Matrices.times(design, logit)).map(Link.LOGIT::mean).toArray();
      double[] score =
          Matrices.combineRows(
              Tabulate.values(
                  eta.length, i -> counts[i] * ((responses[i] <= 0 ? 1 : 0) - chances[i])),
              design);
      Matrices.addScaled(
          logit,
          1,
          Cholesky.of(
                  Matrices.gram(
                      design,
                      Tabulate.values(eta.length, i -> counts[i] * Link.LOGIT.weight(chances[i]))),
                  precision)
              .solve(Matrices.difference(score, Matrices.product(precision, logit))));
    }
  }

  private static double transformed(double power, double log) {
    return power == 0 ? log : Math.expm1(power * log) / power;
  }

  private double logit(double eta) {
    return logit[0] + logit[1] * (eta - centre);
  }

  /** The positive values have the mean e^η / P(y > 0). */
  private double logError(double y, double eta) {
    return Math.log(y) - eta + Link.logPlogis(-logit(eta));
  }

  /** Returns the log density, less what does not depend on η. */
  double logDensity(double y, double eta) {
    if (y <= 0) {
      return Link.logPlogis(logit(eta));
    }
    double log = logError(y, eta);
    return Link.logPlogis(-logit(eta))
        + positive.power * log
        - Math.pow(transformed(positive.power, log) - positive.mean, 2) / (2 * positive.variance);
  }
}
