package io.fregmice.infer;

import java.io.Serializable;

/**
 * Rubin's rules for one number.
 *
 * @param within ū, the mean variance within imputations
 * @param between b, the variance between them
 * @param count M; 1 also stands for data with nothing imputed
 */
public record Pooled(double estimate, double within, double between, int count, double completeDf)
    implements Serializable {
  public double variance() {
    return within + (1 + 1.0 / count) * between;
  }

  public double standardError() {
    return Math.sqrt(variance());
  }

  /** Returns √(b/M), by which the estimate would vary between runs with other seeds. */
  public double monteCarloError() {
    return Math.sqrt(between / count);
  }

  /** Returns λ, the share of the variance that is due to the gaps. */
  public double missingShare() {
    return between == 0 ? 0 : Math.min((1 + 1.0 / count) * between / variance(), 1 - 1e-9);
  }

  /**
   * Returns Barnard and Rubin's (1999) 1/(1/ν_old + 1/ν_obs), with ν_old = (M − 1)/λ² and ν_obs =
   * (1 − λ) ν (ν + 1)/(ν + 3) for complete-data ν. A single fit keeps its ν.
   */
  public double df() {
    if (count == 1) {
      return completeDf;
    }
    double share = missingShare();
    double observed =
        Double.isInfinite(completeDf)
            ? completeDf
            : (1 - share) * completeDf * (completeDf + 1) / (completeDf + 3);
    return 1 / (share * share / (count - 1) + 1 / observed);
  }

  /**
   * Returns the fraction of missing information, (r + 2/(df + 3))/(r + 1), or 0 for a single fit.
   */
  public double fmi() {
    double share = missingShare();
    return count == 1 ? 0 : share + (1 - share) * 2 / (df() + 3);
  }
}
