package io.fregmice.model.response;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.model.likelihood.KroneckerDesign;
import io.fregmice.model.likelihood.Newton;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.likelihood.Sums;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood of an exponential family with its canonical link: score X'(y − μ), and information
 * X'WX. Each is a sum over the sample's pieces.
 */
final class GlmLikelihood implements Newton.Objective {
  private static final double EMPTY = 1e-10;

  private final ExponentialFamily family;
  private final Sample sample;
  private final Basis basis;
  private final Sums start;

  GlmLikelihood(ExponentialFamily family, Sample sample, Basis basis) {
    this.family = family;
    this.sample = sample;
    this.basis = basis;
    start = sample.sum(this::startingSums, Sums::merge);
  }

  private KroneckerDesign design(Sample piece) {
    return new KroneckerDesign(piece.design(), basis);
  }

  /** The search starts from one step of weighted least squares on an η near each observation. */
  private Sums startingSums(Sample piece) {
    double[][] y = piece.responses();
    double[][] eta = pointwise(y, y, (value, unused) -> family.start(value));
    double[][] means = meansAt(eta);
    double[][] working =
        pointwise(eta, means, (value, mean) -> family.link().weight(mean) * value - mean);
    Matrices.addScaled(working, 1, y);
    if (piece.offsets() != null) {
      Matrices.addScaled(
          working,
          -1,
          pointwise(piece.offsets(), means, (offset, mean) -> offset * family.link().weight(mean)));
    }
    return new Sums(
        0, design(piece).transposeTimes(working, piece.weights()), gramAt(piece, means), 0);
  }

  @Override
  public Newton.@Nullable Point start(double[] penalty) {
    Cholesky factor = Cholesky.of(start.information(), penalty);
    return factor.isDefinite() ? at(factor.solve(start.score())) : null;
  }

  /** The means are kept for the curvature, unless the sample comes in pieces. */
  @Override
  public Newton.Point at(double[] coefficients) {
    if (sample.pieces() == null) {
      double[][] eta = sample.linearPredictor(basis, coefficients);
      double[][] means = meansAt(eta);
      return new Newton.Point(
          coefficients, sums(sample, eta, means), inverse -> curvature(sample, means, inverse));
    }
    return new Newton.Point(
        coefficients,
        sample.sum(
            piece -> {
              double[][] eta = piece.linearPredictor(basis, coefficients);
              return sums(piece, eta, meansAt(eta));
            },
            Sums::merge),
        inverse ->
            sample.sum(
                piece ->
                    curvature(piece, meansAt(piece.linearPredictor(basis, coefficients)), inverse),
                Newton.Curvature::merge));
  }

  private Sums sums(Sample piece, double[][] eta, double[][] means) {
    double deviance = 0;
    for (int i = 0; i < eta.length; i++) {
      for (int t = 0; t < piece.design().length(i, eta[i].length); t++) {
        deviance +=
            piece.weights()[i] * family.deviance(piece.responses()[i][t], eta[i][t], means[i][t]);
      }
    }
    double[] score =
        design(piece)
            .transposeTimes(
                pointwise(piece.responses(), means, (y, mean) -> y - mean), piece.weights());
    return new Sums(deviance, score, gramAt(piece, means), piece.observations(eta[0].length));
  }

  /** ∂ log|X'WX + S| / ∂b = X'(h dw/dη), with h the leverages x'Hx. */
  private Newton.Curvature curvature(Sample piece, double[][] means, double[][] inverse) {
    double[][] leverages = design(piece).leverages(inverse);
    return new Newton.Curvature(
        design(piece)
            .transposeTimes(
                pointwise(leverages, means, (h, mean) -> h * family.weightSlope(mean)),
                piece.weights()),
        largestSize(leverages));
  }

  private static double largestSize(double[][] values) {
    double largest = 0;
    for (double[] row : values) {
      for (double value : row) {
        largest = Math.max(largest, Math.abs(value));
      }
    }
    return largest;
  }

  private double[][] meansAt(double[][] eta) {
    return pointwise(eta, eta, (value, unused) -> family.link().mean(value));
  }

  private double[][] gramAt(Sample piece, double[][] means) {
    double[][] weights = Matrices.zeros(means.length, means[0].length);
    for (int i = 0; i < means.length; i++) {
      for (int t = 0; t < means[i].length; t++) {
        weights[i][t] = piece.weights()[i] * family.link().weight(means[i][t]);
      }
    }
    return design(piece).gram(weights);
  }

  @Override
  public double longestMove(double[] change) {
    return sample.sum(piece -> largestSize(design(piece).times(change)), Math::max);
  }

  /** Only a value at an end of its range gains by a move without limit. */
  @Override
  public boolean worsensNone(double[] change, double slack) {
    return sample.sum(
        piece ->
            cells(
                    piece,
                    design(piece).times(change),
                    (move, y) -> family.end(y) == 0 ? Math.abs(move) : -family.end(y) * move)
                .allMatch(away -> away < slack),
        Boolean::logicalAnd);
  }

  /**
   * Every value lies on its own side of η = 0, or at some point of a curve every mean is at an end.
   */
  @Override
  public boolean fitsPerfectly(double[] coefficients) {
    return !sample
        .sum(
            piece -> perfections(piece, coefficients),
            (some, more) -> {
              some.and(more);
              return some;
            })
        .isEmpty();
  }

  /**
   * Returns the points at which every mean is at an end, and one past them if every side is right.
   */
  private BitSet perfections(Sample piece, double[] coefficients) {
    double[][] etas = piece.linearPredictor(basis, coefficients);
    int points = etas[0].length;
    BitSet found = new BitSet();
    found.set(
        points, cells(piece, etas, (eta, y) -> eta * family.end(y)).allMatch(margin -> margin > 0));
    IntStream.range(0, points > 1 ? points : 0)
        .filter(
            t ->
                Arrays.stream(etas)
                    .allMatch(row -> family.link().weight(family.link().mean(row[t])) < EMPTY))
        .forEach(found::set);
    return found;
  }

  private static DoubleStream cells(
      Sample piece, double[][] values, DoubleBinaryOperator withResponse) {
    return Arrays.stream(pointwise(values, piece.responses(), withResponse))
        .flatMapToDouble(Arrays::stream);
  }

  @Override
  public double[] typicalInformation() {
    return Tabulate.values(start.score().length, i -> start.information()[i][i]);
  }

  /** A quasi-likelihood's scale is estimated, so that the response's units do not change λ. */
  @Override
  public double observationsForScale() {
    return family.statesVariance() ? 0 : sample.observations(basis.points());
  }

  private static double[][] pointwise(double[][] a, double[][] b, DoubleBinaryOperator operation) {
    double[][] result = Matrices.zeros(a.length, a[0].length);
    for (int i = 0; i < a.length; i++) {
      for (int t = 0; t < a[i].length; t++) {
        result[i][t] = operation.applyAsDouble(a[i][t], b[i][t]);
      }
    }
    return result;
  }
}
