package io.fregmice.impute.latent.margin;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.StandardNormal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A piecewise linear map from standard normal quantiles to those of a sample. It is flat over an
 * atom, and goes on straight beyond the sample's ends.
 *
 * @param latents the knots, from −EDGE to EDGE
 * @param flats at each knot, the interval over which the map has that value
 */
record Quantiles(double[] latents, double[] values, Interval[] flats) {
  /** The least distance between knots, and the length over which a tail's slope is taken. */
  private static final double SPACING = 0.2;

  private static final double TAIL = 1;

  /** A value far beyond the sample says no more of its neighbours than one this far out. */
  private static final double FURTHEST = 4.5;

  Quantiles(double[] latents, double[] values) {
    this(latents, values, new Interval[values.length]);
    for (int first = 0, above; first < values.length; first = above) {
      above = first + 1;
      while (above < values.length && values[above] == values[first]) {
        above++;
      }
      Arrays.fill(
          flats,
          first,
          above,
          above - first < 2
              ? Interval.EXACT
              : new Interval(
                  first == 0 ? Double.NEGATIVE_INFINITY : latents[first],
                  above == values.length ? Double.POSITIVE_INFINITY : latents[above - 1]));
    }
  }

  /** Fits the map. An atom that the sample lacks gets the weight of half a value. */
  static Quantiles of(double[] sample, double[] counts, double[] atoms) {
    return of(sample, counts, atoms, DoubleUnaryOperator.identity());
  }

  /** The same for latent values that are not normal, but an increasing function of normal ones. */
  static Quantiles of(
      double[] sample, double[] counts, double[] atoms, DoubleUnaryOperator fromNormal) {
    double[] distinct = distinct(sample, atoms);
    double[] masses = new double[distinct.length];
    for (int c = 0; c < sample.length; c++) {
      masses[Arrays.binarySearch(distinct, sample[c] + 0.0)] += counts[c];
    }
    Arrays.setAll(masses, k -> masses[k] > 0 ? masses[k] : 0.5);
    double total = Matrices.sum(masses);
    List<double[]> knots = new ArrayList<>();
    double below = 0;
    double next = 0;
    for (int k = 0; k < distinct.length; k++) {
      double middle = (below + masses[k] / 2) / total;
      if (Arrays.binarySearch(atoms, distinct[k]) >= 0) {
        knots.add(new double[] {StandardNormal.quantile(below / total), distinct[k]});
        knots.add(
            new double[] {
              k == distinct.length - 1
                  ? StandardNormal.EDGE
                  : StandardNormal.quantile((below + masses[k]) / total),
              distinct[k]
            });
        next = 0;
      } else if (middle >= next
          || k == distinct.length - 1
          || Arrays.binarySearch(atoms, distinct[k + 1]) >= 0) {
        double latent = StandardNormal.quantile(middle);
        knots.add(new double[] {latent, distinct[k]});
        next = StandardNormal.cdf(latent + SPACING);
      }
      below += masses[k];
    }
    knots.stream()
        .filter(knot -> Math.abs(knot[0]) < StandardNormal.EDGE)
        .forEach(knot -> knot[0] = fromNormal.applyAsDouble(knot[0]));
    addTail(knots, StandardNormal.EDGE);
    Collections.reverse(knots);
    addTail(knots, -StandardNormal.EDGE);
    Collections.reverse(knots);
    double[][] columns = Matrices.transpose(knots.toArray(double[][]::new));
    return new Quantiles(columns[0], columns[1]);
  }

  private static double[] distinct(double[] sample, double[] atoms) {
    double[] all = Arrays.copyOf(sample, sample.length + atoms.length);
    System.arraycopy(atoms, 0, all, sample.length, atoms.length);
    Arrays.setAll(all, c -> all[c] + 0.0);
    Arrays.sort(all);
    int size = 0;
    for (double value : all) {
      if (size == 0 || value > all[size - 1]) {
        all[size++] = value;
      }
    }
    return Arrays.copyOf(all, size);
  }

  private static void addTail(List<double[]> knots, double edge) {
    double[] last = knots.get(knots.size() - 1);
    int k = knots.size() - 1;
    while (k > 0
        && Math.abs(last[0] - knots.get(k)[0]) < TAIL
        && Math.abs(knots.get(k - 1)[0]) < StandardNormal.EDGE) {
      k--;
    }
    double[] inner = knots.get(k);
    if (last[0] != edge) {
      double slope = inner[0] == last[0] ? 0 : (last[1] - inner[1]) / (last[0] - inner[0]);
      knots.add(new double[] {edge, last[1] + slope * (edge - last[0])});
    }
  }

  double value(double latent) {
    return along(latents, values, latent, firstAbove(latents, latent));
  }

  Interval interval(double value) {
    if (value == values[0] && !flats[0].isPoint()) {
      return flats[0];
    }
    int above = firstAbove(values, value);
    return above > 0 && values[above - 1] == value && !flats[above - 1].isPoint()
        ? flats[above - 1]
        : Interval.point(
            Math.max(-FURTHEST, Math.min(FURTHEST, along(values, latents, value, above))));
  }

  private static double along(double[] from, double[] to, double x, int above) {
    if (above == 0 || above == from.length) {
      return to[Math.max(above - 1, 0)];
    }
    return to[above - 1]
        + (to[above] - to[above - 1]) * (x - from[above - 1]) / (from[above] - from[above - 1]);
  }

  /** Counts by eights and then by ones, since a bisection's branches could not be foreseen. */
  private static int firstAbove(double[] sorted, double x) {
    int low = 0;
    for (int k = 8; k < sorted.length; k += 8) {
      low += 8 * notAbove(sorted[k], x);
    }
    int above = low;
    for (int k = 0; k < 8; k++) {
      above += notAbove(sorted[Math.min(low + k, sorted.length - 1)], x);
    }
    return Math.min(above, sorted.length);
  }

  /** Returns 1 or 0, from the sign of the difference. */
  private static int notAbove(double knot, double x) {
    return (int) (~Double.doubleToRawLongBits(x + 0.0 - knot) >>> 63);
  }

  /** Returns the mean of the values, each piece giving ∫ (a + bz) φ(z) dz. */
  double mean() {
    double mean = 0;
    for (int k = 1; k < latents.length; k++) {
      double from = latents[k - 1];
      double to = latents[k];
      if (to > from) {
        double slope = (values[k] - values[k - 1]) / (to - from);
        mean +=
            (values[k - 1] - slope * from) * (StandardNormal.cdf(to) - StandardNormal.cdf(from))
                + slope * (StandardNormal.density(from) - StandardNormal.density(to));
      }
    }
    return mean;
  }

  Quantiles mapped(DoubleUnaryOperator increasing) {
    return new Quantiles(latents, Arrays.stream(values).map(increasing).toArray());
  }
}
