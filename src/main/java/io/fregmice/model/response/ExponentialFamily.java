package io.fregmice.model.response;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.model.likelihood.FollowUp;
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
  public Density density(double[] responses, FollowUp followUp, double[][] eta, double[] counts) {
    return (row, own) -> -deviance(responses[row], own[0], link().mean(own[0])) / 2;
  }

  @Override
  public double explained(Sample sample, double deviance) {
    double[] totals = sample.sum(piece -> totals(piece, piece.responses()), Matrices::sum);
    double[] levels =
        sample.offsets() == null && sample.design().lengths().length == 0
            ? Arrays.stream(Matrices.scaled(1 / Matrices.sum(sample.weights()), totals))
                .map(link()::eta)
                .toArray()
            : levels(sample, totals);
    double[] ends = sample.sum(piece -> deviances(piece, levels), Matrices::sum);
    return 1 - (deviance - ends[1]) / (ends[0] - ends[1]);
  }

  /**
   * Returns the deviance of one η at each point, and that of a perfect fit. The second is not 0 for
   * a proportion, as mean imputation makes of a binary response.
   */
  private double[] deviances(Sample piece, double[] levels) {
    double constant = 0;
    double perfect = 0;
    Link link = link();
    for (int i = 0; i < piece.counts().length; i++) {
      double[] row = piece.responses()[i];
      double weight = piece.weights()[i];
      for (int t = 0, length = piece.design().length(i, levels.length); t < length; t++) {
        // A mean at the end of its range has only observations that equal it.
        if (Double.isFinite(levels[t])) {
          double eta = levels[t] + piece.offset(i, t);
          double y = row[t];
          constant += weight * deviance(y, eta, link.mean(eta));
          perfect += end(y) == 0 ? weight * deviance(y, link.eta(y), y) : 0;
        }
      }
    }
    return new double[] {constant, perfect};
  }

  /**
   * Finds by bisection the intercepts that, beside the offsets, give each point's observed total.
   */
  private double[] levels(Sample sample, double[] totals) {
    double reach =
        link() == Link.IDENTITY
            ? 1
                + Arrays.stream(sample.responses())
                    .flatMapToDouble(Arrays::stream)
                    .map(Math::abs)
                    .max()
                    .orElse(0)
            : 1e3;
    double[] low = Matrices.filled(totals.length, -reach);
    for (double step = reach; 2 * step > 1e-13 * reach; step /= 2) {
      double[] middle = Matrices.sum(low, Matrices.filled(low.length, step));
      double[] fitted =
          sample.sum(
              piece ->
                  totals(
                      piece,
                      Tabulate.rows(
                          piece.counts().length,
                          i ->
                              Tabulate.values(
                                  middle.length,
                                  t -> link().mean(middle[t] + piece.offset(i, t))))),
              Matrices::sum);
      Arrays.setAll(low, t -> fitted[t] < totals[t] ? middle[t] : low[t]);
    }
    return low;
  }

  /** Returns the weighted sum of some rows, at each point among those whose response reaches it. */
  private static double[] totals(Sample piece, double[][] rows) {
    int[] lengths = piece.design().lengths();
    return Matrices.combineRows(
        piece.weights(),
        lengths.length == 0
            ? rows
            : Tabulate.rows(
                rows.length,
                i -> Arrays.copyOf(Arrays.copyOf(rows[i], lengths[i]), rows[i].length)));
  }
}
