package io.fregmice.model.likelihood;

import static java.util.Objects.requireNonNull;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Basis;
import io.fregmice.model.random.Dependence;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one fit.
 *
 * @param counts how often each was drawn: a bootstrap sample is not a copy
 * @param weights each one's count times its sampling weight, which is what sums over rows take
 * @param status 1 where a survival time ends in the event, and else 0
 * @param offsets what is added to η at each point; null for nothing
 * @param projected for least squares only
 * @param dependence null unless the model has random terms
 */
public record Sample(
    Design design,
    double[] counts,
    double[] weights,
    double[][] responses,
    double[] status,
    double @Nullable [][] offsets,
    @Nullable Projected projected,
    @Nullable Dependence dependence) {
  /** Makes a sample of independent rows without sampling weights. */
  public Sample(
      Design design,
      double[] counts,
      double[][] responses,
      double[] status,
      double @Nullable [][] offsets,
      @Nullable Projected projected) {
    this(design, counts, counts, responses, status, offsets, projected, null);
  }

  public Sample weighted(double[] sampling) {
    return new Sample(
        design,
        counts,
        Matrices.product(counts, sampling),
        responses,
        status,
        offsets,
        projected,
        dependence);
  }

  public Sample with(Dependence other) {
    return new Sample(design, counts, weights, responses, status, offsets, projected, other);
  }

  /**
   * Responses Y in the coordinates of a basis B.
   *
   * @param coordinates (Y − level) B
   * @param squares each row's Σ (Y − level)²
   */
  public record Projected(double level, double[][] coordinates, double[] squares) {}

  public double[][] matrix() {
    return design.matrix();
  }

  public Projected projection() {
    return requireNonNull(projected);
  }

  public Sample with(Design other) {
    return new Sample(other, counts, weights, responses, status, offsets, projected, dependence);
  }

  public Sample withResponses(double[][] other) {
    return new Sample(design, counts, weights, other, status, offsets, null, dependence);
  }

  public Sample withOffsets(double @Nullable [][] other) {
    return new Sample(design, counts, weights, responses, status, other, projected, dependence);
  }

  /** Returns the sample with only these design columns. */
  public Sample keep(int[] columns) {
    return columns.length == design.width() ? this : with(design.columns(columns));
  }

  /** Returns some independent rows, their design laid out anew in that order. */
  public Sample select(int[] rows) {
    return new Sample(
        design.select(rows),
        Matrices.entries(counts, rows),
        Matrices.entries(weights, rows),
        Matrices.rows(responses, rows),
        Matrices.entries(status, rows),
        offsets == null ? null : Matrices.rows(offsets, rows),
        projected == null
            ? null
            : new Projected(
                projected.level,
                Matrices.rows(projected.coordinates, rows),
                Matrices.entries(projected.squares, rows)),
        null);
  }

  /** Returns the offset of a row at a point. */
  public double offset(int row, int point) {
    return offsets == null ? 0 : offsets[row][point];
  }

  /** Returns η less any level, for the coefficients of D ⊗ B. */
  public double[][] linearPredictor(Basis basis, double[] coefficients) {
    double[][] eta = new KroneckerDesign(design, basis).times(coefficients);
    if (offsets != null) {
      Matrices.addScaled(eta, 1, offsets);
    }
    return eta;
  }
}
