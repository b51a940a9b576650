package io.fregmice.impute.latent.margin;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.StandardNormal;
import io.fregmice.math.spline.Grid;
import java.util.function.DoubleUnaryOperator;

/**
 * z = Φ⁻¹(F(y)), for the variable's own distribution F within a stretch of the grid (Hoff 2007).
 */
public final class EmpiricalMargin implements Margin {
  /** A pile may come and go along t, as zeros do by night, so it gets at least so many shapes. */
  static final int PILE_STRETCHES = 12;

  private static final int MIXTURE_KNOTS = 57;

  private final Shape shape;
  private final Quantiles[] quantiles;

  public EmpiricalMargin(Shape shape, Values values) {
    this(shape, values, DoubleUnaryOperator.identity());
  }

  /**
   * Where rows differ in their variance, their latent values are together a mixture of normals, and
   * its distribution takes the place of Φ. Under Φ the most variable rows would be drawn too wide.
   *
   * @param means of some rows' latent values, each with its variance
   */
  public static EmpiricalMargin ofMixture(
      Shape shape, Values values, double[] means, double[] variances) {
    double centre = Matrices.sum(means) / means.length;
    double[] centred = Tabulate.values(means.length, i -> means[i] - centre);
    double sd =
        Math.sqrt((Matrices.dot(centred, centred) + Matrices.sum(variances)) / means.length);
    double[] latents =
        Grid.even(1 - StandardNormal.EDGE, StandardNormal.EDGE - 1, MIXTURE_KNOTS).points();
    double[] normals = new double[latents.length];
    for (int k = 0; k < latents.length; k++) {
      double sum = 0;
      for (int i = 0; i < means.length; i++) {
        sum += StandardNormal.cdf((sd * latents[k] - centred[i]) / Math.sqrt(variances[i]));
      }
      normals[k] = StandardNormal.quantile(sum / means.length);
    }
    return new EmpiricalMargin(shape, values, new Quantiles(normals, latents)::value);
  }

  private EmpiricalMargin(Shape shape, Values values, DoubleUnaryOperator fromNormal) {
    this.shape = shape;
    quantiles =
        values
            .byPoint(
                PILE_STRETCHES,
                cells -> Quantiles.of(cells.values(), cells.counts(), shape.atoms(), fromNormal))
            .toArray(Quantiles[]::new);
  }

  @Override
  public Interval interval(int t, double mean, double value) {
    return quantiles[t].interval(value);
  }

  @Override
  public void setExact(double[] latents, double[] means, double[] values) {
    for (int t = 0; t < latents.length; t++) {
      latents[t] = quantiles[t].exact(values[t]);
    }
  }

  @Override
  public double value(int t, double mean, double latent) {
    return shape.support().clamp(quantiles[t].value(latent));
  }

  @Override
  public boolean censors() {
    return shape.atoms().length > 0;
  }
}
