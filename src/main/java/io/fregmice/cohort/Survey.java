package io.fregmice.cohort;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.message.Words;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A sample's design, for some of its rows. Primary sampling units (PSUs) are taken as drawn with
 * replacement within strata. They keep their numbers in any part of the sample, since the variance
 * of a part counts those that it misses.
 *
 * @param psuOf each row's PSU
 * @param stratumOf each PSU's stratum, for the whole sample
 * @param staged whether the job named PSUs. If not, each subject is one
 */
public record Survey(double[] weights, int[] psuOf, int[] stratumOf, boolean staged)
    implements Serializable {
  Survey select(int[] rows) {
    return new Survey(
        Matrices.entries(weights, rows), Ordering.pick(psuOf, rows), stratumOf, staged);
  }

  /** Returns the PSUs that these rows reach. */
  public Grouping psus() {
    return Grouping.of("PSU", psuOf);
  }

  /** Returns the number of PSUs in each stratum of the whole sample. */
  public int[] stratumSizes() {
    int[] sizes = new int[Arrays.stream(stratumOf).max().orElse(-1) + 1];
    Arrays.stream(stratumOf).forEach(stratum -> sizes[stratum]++);
    return sizes;
  }

  private int strata() {
    return (int) Arrays.stream(psuOf).map(psu -> stratumOf[psu]).distinct().count();
  }

  /** Returns the design's degrees of freedom: the PSUs that these rows reach, less their strata. */
  public int freedom() {
    return psus().units() - strata();
  }

  /** Returns the weights with a mean of 1. */
  public double[] relativeWeights() {
    return Matrices.scaled(weights.length / Matrices.sum(weights), weights);
  }

  /** Returns a sentence on the design. Its effective size is Kish's (Σ w)²/Σ w². */
  public String description(String rowNoun) {
    double[] relative = relativeWeights();
    return "The survey design has "
        + Words.count(psus().units(), staged ? "primary sampling unit" : "independent unit")
        + (strata() > 1 ? " in " + strata() + " strata" : "")
        + ", and so "
        + Words.count(freedom(), "degree")
        + " of freedom. Its weights leave an effective sample size of "
        + Words.count(
            Math.round(Math.pow(relative.length, 2) / Matrices.dot(relative, relative)), rowNoun)
        + ".";
  }
}
