package io.fregmice.regress;

import io.fregmice.design.Family;
import io.fregmice.linalg.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How well a model fits.
 *
 * @param subjects the clusters, which are the rows unless the job names a cluster variable
 * @param explained the share of the deviance about the mean, or the mean curve, that is explained
 * @param dispersion φ
 * @param edf each block's effective degrees of freedom
 */
public record Goodness(int rows, int subjects, double explained, double dispersion, double[] edf)
    implements Serializable {
  static Goodness of(Fit fit, int subjects, double dispersion) {
    Criterion best = fit.optimum;
    double[] edf = new double[fit.layout.blocks().size()];
    double deviance = best.solution.penalizedDeviance();
    for (int i = 0; i < best.penalty.length; i++) {
      edf[fit.layout.blockIndex(fit.kept[fit.order.column(i)])] +=
          1 - best.penalty[i] * best.solution.inverseDiagonal(i);
      deviance -= best.penalty[i] * Math.pow(best.solution.coefficients()[i], 2);
    }
    double[][] responses = fit.sample.responses();
    if (fit.layout.family() == Family.COX) {
      return new Goodness(
          responses.length, subjects, 1 - deviance / Baseline.nullDeviance(fit), dispersion, edf);
    }
    double[] means =
        Matrices.scaled(
            1.0 / responses.length, Matrices.combineRows(fit.sample.counts(), responses));
    Family family = fit.layout.family();
    double constant = 0;
    double saturated = 0;
    double[][] offsets = fit.sample.offsets();
    double[] levels =
        offsets.length == 0
            ? means
            : IntStream.range(0, means.length)
                .mapToDouble(t -> level(family, Matrices.column(offsets, t), means[t]))
                .toArray();
    for (int i = 0; i < responses.length; i++) {
      double[] row = responses[i];
      for (int t = 0; t < row.length; t++) {
        constant +=
            deviance(
                family,
                row[t],
                offsets.length == 0 ? means[t] : family.mean(levels[t] + offsets[i][t]));
        saturated += deviance(family, row[t], row[t]);
      }
    }
    return new Goodness(
        responses.length,
        subjects,
        1 - (deviance - saturated) / (constant - saturated),
        dispersion,
        edf);
  }

  /** Finds by bisection the intercept that, beside the offsets, gives the observed mean. */
  private static double level(Family family, double[] offsets, double mean) {
    double low = -1e3;
    double high = 1e3;
    while (high - low > 1e-10) {
      double middle = (low + high) / 2;
      if (Arrays.stream(offsets).map(offset -> family.mean(middle + offset)).sum()
          < mean * offsets.length) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** A mean at the end of its range has only observations that equal it. */
  private static double deviance(Family family, double y, double mean) {
    return switch (family) {
      case GAUSSIAN -> (y - mean) * (y - mean);
      case BINOMIAL ->
          mean > 0 && mean < 1 ? family.deviance(y, Math.log(mean / (1 - mean)), mean) : 0;
      case POISSON, COX -> mean > 0 ? family.deviance(y, Math.log(mean), mean) : 0;
    };
  }

  /** Returns the weighted mean of two fits to the same rows, in which the other has this share. */
  public Goodness mixed(Goodness other, double share) {
    double[] mixed = edf.clone();
    Matrices.addScaled(mixed, share, Matrices.difference(other.edf, edf));
    return new Goodness(
        rows,
        subjects,
        explained + share * (other.explained - explained),
        dispersion + share * (other.dispersion - dispersion),
        mixed);
  }
}
