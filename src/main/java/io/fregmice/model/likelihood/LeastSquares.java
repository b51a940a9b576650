package io.fregmice.model.likelihood;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.model.random.Dependence;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian likelihood, whose maximum solves (X'X + S) b = X'y. With B'B = I, the equations of X =
 * D ⊗ B fall apart into (D'D + S_k) b_k = (D'YB)_k for each function k of B. They do not where a
 * column of D varies along t, where each curve has points of its own, or under random terms.
 *
 * @param exactFit the share of Σy² below which a residual sum of squares is rounding
 */
public record LeastSquares(Sums sums, double exactFit) implements Likelihood {
  private static final double APART = 1e-15;
  private static final double TOGETHER = 1e-12;

  /**
   * Sparse curves, each over its own points, where its correlation V is known.
   *
   * @param grams each row's B'V⁻¹B, flattened
   * @param products each row's B'V⁻¹y
   * @param sumOfSquares Σ count y'V⁻¹y
   * @param observations Σ count × points
   */
  public record OwnPoints(
      double[][] grams, double[][] products, double sumOfSquares, double observations) {}

  /** Takes whole curves or scalars, and D'D. */
  public static LeastSquares of(Sample sample, Basis basis, double[][] gram) {
    Dependence dependence = sample.dependence();
    if (dependence != null) {
      return new LeastSquares(
          new MixedSums(sample, dependence.design()).generalised(dependence, basis), TOGETHER);
    }
    if (!sample.design().alongGrid().isEmpty()) {
      return new LeastSquares(sample.sum(piece -> sums(piece, basis), Sums::merge), TOGETHER);
    }
    Sums all = sample.sum(piece -> sums(piece, basis), Sums::merge);
    return new LeastSquares(new Sums(all.deviance(), all.score(), gram, all.observations()), APART);
  }

  /** Leaves the information out where it is D'D, which the caller has. */
  private static Sums sums(Sample sample, Basis basis) {
    Sample.Projected projected = sample.projection();
    double[] counts = sample.weights();
    double squares = Matrices.dot(counts, projected.squares());
    double observations = sample.observations(basis.points());
    if (sample.design().alongGrid().isEmpty()) {
      double[] score =
          Matrices.flatten(Matrices.crossProduct(projected.coordinates(), counts, sample.matrix()));
      return new Sums(squares, score, new double[0][], observations);
    }
    KroneckerDesign design = new KroneckerDesign(sample.design(), basis);
    double[] levels = Matrices.filled(basis.points(), projected.level());
    double[][] responses =
        Tabulate.rows(
            sample.responses(),
            row -> Matrices.product(basis.weights(), Matrices.difference(row, levels)));
    double[][] weights =
        Arrays.stream(counts)
            .mapToObj(count -> Matrices.scaled(count, basis.weights()))
            .toArray(double[][]::new);
    return new Sums(
        squares, design.transposeTimes(responses, counts), design.gram(weights), observations);
  }

  /** Takes the design and counts of sparse curves, for generalised least squares. */
  public static LeastSquares of(Sample sample, OwnPoints own) {
    double[][] design = sample.matrix();
    CoefficientOrder order = new CoefficientOrder(design[0].length, own.products[0].length);
    double[][] gram = new double[order.size()][order.size()];
    for (int a = 0; a < order.columns(); a++) {
      double[][] byColumn =
          Matrices.crossProduct(
              design, Matrices.product(sample.counts(), Matrices.column(design, a)), own.grams);
      for (int i = 0; i < order.size(); i++) {
        for (int k = 0; k < order.functions(); k++) {
          gram[order.index(a, k)][i] =
              byColumn[order.column(i)][k * order.functions() + order.function(i)];
        }
      }
    }
    double[] score = Matrices.flatten(Matrices.crossProduct(own.products, sample.counts(), design));
    return new LeastSquares(new Sums(own.sumOfSquares, score, gram, own.observations), TOGETHER);
  }

  @Override
  public @Nullable Solution maximise(double[] penalty) {
    int width = sums.information().length;
    double[] coefficients = new double[penalty.length];
    double[][][] inverse = new double[penalty.length / width][][];
    double explained = 0;
    double logDeterminant = 0;
    for (int k = 0, from = 0; k < inverse.length; k++, from += width) {
      Cholesky factor =
          Cholesky.of(sums.information(), Arrays.copyOfRange(penalty, from, from + width));
      if (!factor.isDefinite()) {
        return null;
      }
      double[] whitened = factor.solveLower(Arrays.copyOfRange(sums.score(), from, from + width));
      System.arraycopy(factor.solveUpper(whitened), 0, coefficients, from, width);
      inverse[k] = factor.inverse();
      explained += Matrices.dot(whitened, whitened);
      logDeterminant += factor.logDeterminant();
    }
    double residual =
        Math.max(sums.deviance() - explained, Math.max(exactFit * sums.deviance(), 1e-150));
    return new Solution(
        coefficients, inverse, residual, logDeterminant, new double[penalty.length], 0);
  }

  @Override
  public double[] information() {
    double[][] gram = sums.information();
    return Tabulate.values(sums.score().length, i -> gram[i % gram.length][i % gram.length]);
  }

  @Override
  public double observationsForScale() {
    return sums.observations();
  }
}
