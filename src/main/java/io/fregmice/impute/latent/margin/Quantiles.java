package io.fregmice.impute.latent.margin;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.StandardNormal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A piecewise linear map from standard normal quantiles to those of a sample. It is flat over an
 * atom, and goes on straight beyond the sample's ends.
 */
final class Quantiles {
  /** The least distance between knots, and the length over which a tail's slope is taken. */
  private static final double SPACING = 0.2;

  private static final double TAIL = 1;

  /** A value far beyond the sample says no more of its neighbours than one this far out. */
  private static final double FURTHEST = 4.5;

  /** The knots, from −EDGE to EDGE. */
  private final double[] latents;

  private final double[] values;

  /** At each knot, the interval over which the map has that value. */
  private final Interval[] flats;

  /** Made on first use, since many maps give only their mean. */
  private @Nullable KnotSearch amongLatents;

  private @Nullable KnotSearch amongValues;

  Quantiles(double[] latents, double[] values) {
    this.latents = latents;
    this.values = values;
    flats = new Interval[values.length];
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
    if (amongLatents == null) {
      amongLatents = new KnotSearch(latents);
    }
    return along(latents, values, latent, amongLatents.firstAbove(latent));
  }

  Interval interval(double value) {
    int above = isFlatAt(0, value) ? 1 : firstAbove(value);
    return above > 0 && isFlatAt(above - 1, value)
        ? flats[above - 1]
        : Interval.point(latent(value, above));
  }

  /** Returns the one latent value that has this value, or NaN if the map is flat there. */
  double exact(double value) {
    if (isFlatAt(0, value)) {
      return Double.NaN;
    }
    int above = firstAbove(value);
    return above > 0 && isFlatAt(above - 1, value) ? Double.NaN : latent(value, above);
  }

  private double latent(double value, int above) {
    double latent = along(values, latents, value, above);
    return Math.abs(latent) > FURTHEST ? Math.copySign(FURTHEST, latent) : latent;
  }

  private boolean isFlatAt(int knot, double value) {
    return values[knot] == value && !flats[knot].isPoint();
  }

  private int firstAbove(double value) {
    if (amongValues == null) {
      amongValues = new KnotSearch(values);
    }
    return amongValues.firstAbove(value);
  }

  private static double along(double[] from, double[] to, double x, int above) {
    if (above == 0 || above == from.length) {
      return to[Math.max(above - 1, 0)];
    }
    return to[above - 1]
        + (to[above] - to[above - 1]) * (x - from[above - 1]) / (from[above] - from[above - 1]);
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
