package io.fregmice.impute.latent.margin;

import io.fregmice.cohort.Bounds;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The response of a Gaussian analysis, whose fitted mean μ a transform would bend. With y and μ
 * measured from a bound, (y − μ)/μ^p has quantiles of its own, with a mean of exactly 0. Under a
 * pile on that bound p is 1, so the pile is at −1 for everyone.
 */
public final class ResidualMargin implements Margin {
  /** Where it sets a spread, μ is held above this share of its average. */
  private static final double FLOOR = 0.1;

  /** A restrained curve stays within this multiple of its observed range. */
  private static final double CEILING = 1.05;

  private static final int PROBES = 24;
  private static final double[] PILE = {-1};

  private final Shape shape;
  private final double bound;
  private final double sign;
  private final boolean piled;

  /** Whether large draws could feed on themselves, and so are weighed down and capped. */
  private final boolean restrained;

  private final double furthest;
  private final double[] floors;
  private final double[] scales;
  private final Quantiles[] quantiles;

  /** Takes whether some grid point is thinly observed. */
  public ResidualMargin(Shape shape, Values values, boolean thin) {
    this.shape = shape;
    Bounds support = shape.support();
    sign = shape.isAtom(support.max()) && !shape.isAtom(support.min()) ? -1 : 1;
    bound = sign < 0 ? support.max() : Double.isFinite(support.min()) ? support.min() : 0;
    piled = shape.isAtom(bound);
    restrained = piled || thin;
    furthest =
        restrained && values.points() > 1
            ? CEILING
                * (shape.range()[1]
                    - (piled ? shape.range()[0] : Math.min(bound, shape.range()[0])))
            : Double.POSITIVE_INFINITY;
    double[] levels = Matrices.meanRow(values.means(), values.counts());
    double least =
        Arrays.stream(levels).map(level -> Math.abs(level - bound)).average().orElse(0) / 100
            + Double.MIN_NORMAL;
    floors =
        Arrays.stream(levels)
            .map(level -> FLOOR * Math.max(sign * (level - bound), least))
            .toArray();
    scales = Matrices.filled(levels.length, 1);
    if (!piled) {
      fitScales(values);
    }
    quantiles =
        values
            .byPoint(piled ? EmpiricalMargin.PILE_STRETCHES : 1, this::centredQuantiles)
            .toArray(Quantiles[]::new);
  }

  /** Skewed values give a rough scale at one point, so each borrows from its neighbours. */
  private void fitScales(Values values) {
    int points = scales.length;
    double[] sums = new double[points];
    double[] weights = new double[points];
    double[] counts = new double[points];
    for (int i = 0; i < values.rows().length; i++) {
      double[] row = values.rows()[i];
      for (int t = 0; t < points; t++) {
        if (!Double.isNaN(row[t])) {
          double mean = values.means()[i][t];
          double weight = values.counts()[i] * (restrained ? growth(t, mean) : 1);
          sums[t] += weight * Math.abs(residual(t, mean, row[t]));
          weights[t] += weight;
          counts[t] += values.counts()[i];
        }
      }
    }
    double overall = Matrices.sum(sums) / Matrices.sum(weights) + Double.MIN_NORMAL;
    double prior = 0.1 * Matrices.sum(weights) / Matrices.sum(counts);
    int reach = (int) Math.min(points / 8.0, 50 * points / Matrices.sum(counts));
    for (int t = 0; t < points; t++) {
      int from = Math.max(0, t - reach);
      int to = Math.min(points, t + reach + 1);
      scales[t] =
          (Arrays.stream(sums, from, to).sum() + overall * prior)
              / (Arrays.stream(weights, from, to).sum() + prior);
    }
  }

  private Quantiles centredQuantiles(Values.Cells cells) {
    double[] residuals = Tabulate.values(cells.size(), c -> residual(cells, c));

    Quantiles raw =
        Quantiles.of(
            residuals, restrained ? bySpread(cells) : cells.counts(), piled ? PILE : new double[0]);
    double mean = raw.mean();
    return raw.mapped(e -> !piled ? e - mean : mean > -1 + 1e-9 ? (1 + e) / (1 + mean) - 1 : e);
  }

  /**
   * Over a small μ any value is a huge ratio, which a large μ must not inherit. So ratios weigh by
   * μ^p.
   */
  private double[] bySpread(Values.Cells cells) {
    double[] growths =
        Tabulate.values(cells.size(), c -> growth(cells.points()[c], cells.means()[c]));
    double average = cells.average(c -> growths[c]);
    return Tabulate.values(cells.size(), c -> cells.counts()[c] * growths[c] / average);
  }

  /**
   * Returns the share of these subjects' fitted means that the ceiling cuts off, from a few of
   * their points.
   */
  public double lostShare(double[][] means) {
    if (Double.isInfinite(furthest)) {
      return 0;
    }
    double size = 0;
    double lost = 0;
    for (int i : Grid.thinned(means.length, PROBES)) {
      for (int t : Grid.thinned(floors.length, PROBES)) {
        double centre = centre(t, means[i][t]);
        double spread = spread(t, means[i][t]);
        size += Math.abs(quantiles[t].mapped(e -> centre + spread * e).mean());
        lost += quantiles[t].mapped(e -> Math.max(0, centre + spread * e - furthest)).mean();
      }
    }
    return size > 0 ? lost / size : 0;
  }

  /** Returns the p from 0 to 1 by which absolute residuals are likeliest, as Laplace's. */
  public static double power(Values values, Bounds support) {
    double best = 0;
    double bestLikelihood = Double.NEGATIVE_INFINITY;
    List<Values.Cells> probes = values.probes(8);
    for (int tenths = 0; tenths <= 10 && Double.isFinite(support.min()); tenths++) {
      double p = tenths / 10.0;
      double likelihood = 0;
      for (Values.Cells cells : probes) {
        double floor =
            FLOOR * Math.abs(cells.average(c -> cells.means()[c]) - support.min())
                + Double.MIN_NORMAL;
        IntToDoubleFunction logMean =
            c -> Math.log(Math.max(cells.means()[c] - support.min(), floor));
        double spread =
            cells.average(
                c ->
                    Math.abs(cells.values()[c] - cells.means()[c])
                        * Math.exp(-p * logMean.applyAsDouble(c)));
        likelihood -=
            spread > 0 ? cells.size() * (Math.log(spread) + p * cells.average(logMean)) : 0;
      }
      if (likelihood > bestLikelihood + 1e-6) {
        bestLikelihood = likelihood;
        best = p;
      }
    }
    return best;
  }

  private double residual(Values.Cells cells, int c) {
    return residual(cells.points()[c], cells.means()[c], cells.values()[c]);
  }

  private double residual(int t, double mean, double value) {
    return (sign * (value - bound) - centre(t, mean)) / spread(t, mean);
  }

  private double centre(int t, double mean) {
    return piled ? Math.max(sign * (mean - bound), floors[t]) : mean - bound;
  }

  private double spread(int t, double mean) {
    return scales[t] * growth(t, mean);
  }

  /** Returns μ^p. */
  private double growth(int t, double mean) {
    if (piled) {
      return centre(t, mean);
    }
    return shape.power() == 0 ? 1 : Math.pow(Math.max(mean - bound, floors[t]), shape.power());
  }

  @Override
  public Interval interval(int t, double mean, double value) {
    if (piled && value == bound) {
      return quantiles[t].interval(PILE[0]);
    }
    Interval own = quantiles[t].interval(residual(t, mean, value));
    // A pile at the other end is whatever would have gone past it.
    return isOtherPile(value) ? new Interval(own.lower(), Double.POSITIVE_INFINITY) : own;
  }

  private boolean isOtherPile(double value) {
    return shape.atoms().length > (piled ? 1 : 0) && value != bound && shape.isAtom(value);
  }

  @Override
  public void setExact(double[] latents, double[] means, double[] values) {
    for (int t = 0; t < latents.length; t++) {
      latents[t] = residual(t, means[t], values[t]);
    }
    for (int t = 0; t < latents.length; t++) {
      latents[t] = isOtherPile(values[t]) ? Double.NaN : quantiles[t].exact(latents[t]);
    }
  }

  @Override
  public double value(int t, double mean, double latent) {
    return shape
        .support()
        .clamp(
            bound
                + sign
                    * Math.min(
                        furthest, centre(t, mean) + spread(t, mean) * quantiles[t].value(latent)));
  }

  @Override
  public boolean censors() {
    return piled;
  }

  /** Returns each value's (y − μ)/μ^p, on one scale along t. */
  public double[][] residuals(Values values) {
    return Tabulate.rows(
        values.rows().length,
        i ->
            Tabulate.values(
                floors.length, t -> residual(t, values.means()[i][t], values.rows()[i][t])));
  }

  /**
   * The residual is scaled before its quantiles are taken, so that its mean stays 0. It has no
   * pile.
   */
  @Override
  public Margin scaled(double sd) {
    return new Margin() {
      @Override
      public Interval interval(int t, double mean, double value) {
        return quantiles[t].interval(residual(t, mean, value) / sd);
      }

      @Override
      public double value(int t, double mean, double latent) {
        return shape
            .support()
            .clamp(
                Math.min(
                    bound + furthest, mean + sd * spread(t, mean) * quantiles[t].value(latent)));
      }
    };
  }
}
