package io.fregmice.model.likelihood;

import static java.util.Objects.requireNonNull;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.model.random.Dependence;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one fit.
 *
 * @param counts how often each was drawn: a bootstrap sample is not a copy
 * @param weights each one's count times its sampling weight, which is what sums over rows take
 * @param offsets what is added to η at each point; null for nothing
 * @param projected for least squares only
 * @param dependence null unless the model has random terms
 * @param pieces null if it holds its curves. Else all that runs along the grid has no rows here,
 *     and is reached by {@link #forEachPiece}
 */
public record Sample(
    Design design,
    double[] counts,
    double[] weights,
    double[][] responses,
    FollowUp followUp,
    double @Nullable [][] offsets,
    @Nullable Projected projected,
    @Nullable Dependence dependence,
    @Nullable Pieces pieces) {
  /** Makes a sample of independent rows without sampling weights. */
  public Sample(
      Design design,
      double[] counts,
      double[][] responses,
      FollowUp followUp,
      double @Nullable [][] offsets,
      @Nullable Projected projected) {
    this(design, counts, counts, responses, followUp, offsets, projected, null, null);
  }

  public Sample weighted(double[] sampling) {
    return new Sample(
        design,
        counts,
        Matrices.product(counts, sampling),
        responses,
        followUp,
        offsets,
        projected,
        dependence,
        pieces);
  }

  public Sample with(Dependence other) {
    return new Sample(
        design, counts, weights, responses, followUp, offsets, projected, other, pieces);
  }

  /**
   * Responses Y in the coordinates of a basis B.
   *
   * @param coordinates (Y − level) B
   * @param squares each row's Σ (Y − level)²
   */
  public record Projected(double level, double[][] coordinates, double[] squares) {}

  public double[] status() {
    return followUp.status();
  }

  /** Returns D'WD, with nothing between the columns of different equations. */
  public double[][] gram() {
    double[][] gram = Matrices.gram(matrix(), weights);
    for (int a = 0; design.equations().length > 0 && a < gram.length; a++) {
      for (int b = 0; b < gram.length; b++) {
        gram[a][b] = design.equations()[a] == design.equations()[b] ? gram[a][b] : 0;
      }
    }
    return gram;
  }

  public double[][] matrix() {
    return design.matrix();
  }

  public Projected projection() {
    return requireNonNull(projected);
  }

  /** Returns the length of a response. */
  public int points() {
    return pieces == null ? responses[0].length : pieces.points();
  }

  public Sample with(Design other) {
    return new Sample(
        other, counts, weights, responses, followUp, offsets, projected, dependence, pieces);
  }

  public Sample in(Pieces others) {
    return new Sample(
        design, counts, weights, responses, followUp, offsets, projected, dependence, others);
  }

  public Sample withResponses(double[][] other) {
    return new Sample(design, counts, weights, other, followUp, offsets, null, dependence, pieces);
  }

  public Sample withOffsets(double @Nullable [][] other) {
    return new Sample(
        design, counts, weights, responses, followUp, other, projected, dependence, pieces);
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
        followUp.select(rows),
        offsets == null ? null : Matrices.rows(offsets, rows),
        projected == null
            ? null
            : new Projected(
                projected.level,
                Matrices.rows(projected.coordinates, rows),
                Matrices.entries(projected.squares, rows)),
        null,
        null);
  }

  /**
   * Hands over its rows with their curves, and their places in it: all at once, if it holds them.
   */
  public void forEachPiece(BiConsumer<Sample, int[]> sink) {
    if (pieces == null) {
      sink.accept(this, Ordering.all(counts.length));
    } else {
      pieces.forEach((curves, rows) -> sink.accept(piece(curves, rows), rows));
    }
  }

  /** Returns something that adds over rows, merged over the pieces in their order. */
  public <S> S sum(Function<Sample, S> part, BinaryOperator<S> merge) {
    if (pieces == null) {
      return part.apply(this);
    }
    Deque<S> total = new ArrayDeque<>();
    forEachPiece(
        (piece, rows) ->
            total.add(
                total.isEmpty()
                    ? part.apply(piece)
                    : merge.apply(total.remove(), part.apply(piece))));
    return total.remove();
  }

  /** Its design may have lost or gained columns since, but none of those that vary along t. */
  private Sample piece(Sample curves, int[] rows) {
    Map<Integer, double[][]> along = new TreeMap<>(design.alongGrid());
    Iterator<double[][]> values = curves.design.alongGrid().values().iterator();
    along.replaceAll((column, none) -> values.next());
    return new Sample(
        new Design(Matrices.rows(matrix(), rows), along),
        Matrices.entries(counts, rows),
        Matrices.entries(weights, rows),
        curves.responses,
        followUp.select(rows),
        curves.offsets,
        curves.projected,
        null,
        null);
  }

  /** Returns Σ weight × points, where a whole response has so many points. */
  public double observations(int points) {
    return design.lengths().length == 0
        ? Matrices.sum(weights) * points
        : Matrices.dot(weights, Tabulate.values(design.lengths(), length -> length));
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
