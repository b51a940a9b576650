package io.fregmice.model.variance;

import io.fregmice.math.linear.Matrices;
import java.io.Serializable;

/**
 * How a sandwich varies from sample to sample, were the rows independent and normal. For several
 * directions, its entries are those of their covariance's lower triangle, row by row.
 *
 * @param mean the expected value of each entry
 * @param covariance the covariance between the entries
 * @param unseen the variance of the estimates that leaves no residual, and that the sandwich misses
 * @param shrunk whether it is one entry whose size follows a smoothing parameter
 */
public record SandwichMoments(double[] mean, double[][] covariance, double unseen, boolean shrunk)
    implements Serializable {
  SandwichMoments(double[] mean, double[][] covariance, double unseen) {
    this(mean, covariance, unseen, false);
  }

  static SandwichMoments of(double mean, double variance, double unseen) {
    return new SandwichMoments(new double[] {mean}, new double[][] {{variance}}, unseen);
  }

  SandwichMoments asShrunk() {
    return new SandwichMoments(mean, covariance, unseen, true);
  }

  /**
   * Returns the weighted mean of two, in which the other has this share. Covariances are averaged,
   * which agrees with any combination of the entries. But a shrunk entry's size may differ a
   * hundredfold between imputations, and that would leave it a fraction of the df that each has. So
   * its SDs are averaged, as for sandwiches that rise and fall together.
   */
  public SandwichMoments mixed(SandwichMoments other, double share) {
    double[] means = Matrices.scaled(1 - share, mean);
    Matrices.addScaled(means, share, other.mean);
    double[][] covariances = Matrices.scaled(1 - share, covariance);
    Matrices.addScaled(covariances, share, other.covariance);
    if (shrunk) {
      covariances[0][0] = Math.pow((1 - share) * sd() + share * other.sd(), 2);
    }
    return new SandwichMoments(
        means, covariances, unseen + share * (other.unseen - unseen), shrunk);
  }

  private double sd() {
    return Math.sqrt(Math.max(0, covariance[0][0]));
  }

  /** Returns Satterthwaite's 2 mean²/variance of the first entry; 1 if it is always zero. */
  public double df() {
    return mean[0] > 0 && covariance[0][0] > 0
        ? Math.max(1, 2 * mean[0] * mean[0] / covariance[0][0])
        : 1;
  }

  public double unseenShare() {
    return unseen > 0 ? unseen / (unseen + mean[0]) : 0;
  }
}
