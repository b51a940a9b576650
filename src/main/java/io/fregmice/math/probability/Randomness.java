package io.fregmice.math.probability;

import io.fregmice.math.linear.Matrices;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/** A stream of random numbers, for one thread. */
public final class Randomness {
  private static final double LARGEST_POISSON_MEAN = 1e8;

  private final UniformRandomProvider source;
  private final ZigguratSampler.Exponential exponentials;
  private final ZigguratSampler.NormalizedGaussian normals;

  Randomness(UniformRandomProvider source) {
    this.source = source;
    exponentials = ZigguratSampler.Exponential.of(source);
    normals = ZigguratSampler.NormalizedGaussian.of(source);
  }

  /**
   * Returns a stream of its own, at a fixed cost to this one. Work that may use more or fewer
   * numbers by the values that it meets, as rejection does, takes one for each row. A small change
   * in the data then leaves all other rows their numbers, which a sensitivity analysis relies on.
   */
  public Randomness fork() {
    return new Randomness(new XoShiRo256PlusPlus(word(), word(), word(), word()));
  }

  /** Mixed, since a generator must not be seeded with the output of its own kind. */
  private long word() {
    return Seed.mix(source.nextLong());
  }

  public double uniform() {
    return source.nextDouble();
  }

  /** Returns a uniform number that is never 0. */
  public double openUniform() {
    return ((source.nextLong() >>> 12) + 0.5) * 0x1.0p-52;
  }

  public int below(int bound) {
    return source.nextInt(bound);
  }

  public double normal() {
    return normals.sample();
  }

  public double exponential() {
    return exponentials.sample();
  }

  public double[] normals(int count) {
    double[] values = new double[count];
    for (int j = 0; j < count; j++) {
      values[j] = normals.sample();
    }
    return values;
  }

  public double[][] normals(int rows, int columns) {
    double[][] values = new double[rows][];
    for (int i = 0; i < rows; i++) {
      values[i] = normals(columns);
    }
    return values;
  }

  public double bernoulli(double probability) {
    return uniform() < probability ? 1 : 0;
  }

  /** Draws a count. Past the range of the exact sampler, its normal limit stands in. */
  public double poisson(double mean) {
    if (mean > LARGEST_POISSON_MEAN) {
      return Math.rint(mean + Math.sqrt(mean) * normal());
    }
    return mean <= 0 ? 0 : PoissonDistribution.of(mean).createSampler(source).sample();
  }

  /** Draws the number of successes in so many trials. */
  public double binomial(double trials, double probability) {
    return BinomialDistribution.of((int) Math.min(trials, Integer.MAX_VALUE), probability)
        .createSampler(source)
        .sample();
  }

  /** Draws an index with probability proportional to its weight. */
  public int category(double[] weights) {
    double rest = uniform() * Matrices.sum(weights);
    int last = 0;
    for (int j = 0; j < weights.length && rest >= 0; j++) {
      last = weights[j] > 0 ? j : last;
      rest -= weights[j];
    }
    return last;
  }

  /** Puts some items in a random order, in place, and returns them. */
  public int[] shuffled(int[] items) {
    return ArraySampler.shuffle(source, items);
  }
}
