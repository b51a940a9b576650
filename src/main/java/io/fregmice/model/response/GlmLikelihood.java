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
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood of an exponential family with its canonical link: score X'(y − μ), and information
 * X'WX.
 */
final class GlmLikelihood implements Newton.Objective {
  private static final double EMPTY = 1e-10;

  private final ExponentialFamily family;
  private final Sample sample;
  private final KroneckerDesign design;
  private final double[][] startGram;
  private final double[] startScore;

  /** The search starts from one step of weighted least squares on an η near each observation. */
  GlmLikelihood(ExponentialFamily family, Sample sample, Basis basis) {
    this.family = family;
    this.sample = sample;
    design = new KroneckerDesign(sample.design(), basis);
    double[][] y = sample.responses();
    double[][] eta = pointwise(y, y, (value, unused) -> family.start(value));
    double[][] means = meansAt(eta);
    startGram = gramAt(means);
    double[][] working =
        pointwise(eta, means, (value, mean) -> family.link().weight(mean) * value - mean);
    Matrices.addScaled(working, 1, y);
    if (sample.offsets() != null) {
      Matrices.addScaled(
          working,
          -1,
          pointwise(
              sample.offsets(), means, (offset, mean) -> offset * family.link().weight(mean)));
    }
    startScore = design.transposeTimes(working, sample.weights());
  }

  @Override
  public Newton.@Nullable Point start(double[] penalty) {
    Cholesky factor = Cholesky.of(startGram, penalty);
    return factor.isDefinite() ? at(factor.solve(startScore)) : null;
  }

  @Override
  public Newton.Point at(double[] coefficients) {
    double[][] eta = sample.linearPredictor(design.basis(), coefficients);
    double[][] means = meansAt(eta);
    double deviance = 0;
    for (int i = 0; i < eta.length; i++) {
      for (int t = 0; t < eta[i].length; t++) {
        deviance +=
            sample.weights()[i] * family.deviance(sample.responses()[i][t], eta[i][t], means[i][t]);
      }
    }
    double[] score =
        design.transposeTimes(
            pointwise(sample.responses(), means, (y, mean) -> y - mean), sample.weights());
    return new Newton.Point(
        coefficients,
        new Sums(deviance, score, gramAt(means), Matrices.sum(sample.weights()) * eta[0].length),
        inverse -> curvature(means, inverse));
  }

  /** ∂ log|X'WX + S| / ∂b = X'(h dw/dη), with h the leverages x'Hx. */
  private Newton.Curvature curvature(double[][] means, double[][] inverse) {
    double[][] leverages = design.leverages(inverse);
    return new Newton.Curvature(
        design.transposeTimes(
            pointwise(leverages, means, (h, mean) -> h * family.weightSlope(mean)),
            sample.weights()),
        Arrays.stream(leverages)
            .mapToDouble(row -> Arrays.stream(row).max().orElse(0))
            .max()
            .orElse(0));
  }

  private double[][] meansAt(double[][] eta) {
    return pointwise(eta, eta, (value, unused) -> family.link().mean(value));
  }

  private double[][] gramAt(double[][] means) {
    double[][] weights = new double[means.length][means[0].length];
    for (int i = 0; i < means.length; i++) {
      for (int t = 0; t < means[i].length; t++) {
        weights[i][t] = sample.weights()[i] * family.link().weight(means[i][t]);
      }
    }
    return design.gram(weights);
  }

  @Override
  public double[][] moves(double[] change) {
    return design.times(change);
  }

  /** Only a value at an end of its range gains by a move without limit. */
  @Override
  public boolean worsensNone(double[][] moves, double slack) {
    return cells(moves, (move, y) -> family.end(y) == 0 ? Math.abs(move) : -family.end(y) * move)
        .allMatch(away -> away < slack);
  }

  /**
   * Every value lies on its own side of η = 0, or at some point of a curve every mean is at an end.
   */
  @Override
  public boolean fitsPerfectly(double[] coefficients) {
    double[][] etas = sample.linearPredictor(design.basis(), coefficients);
    return cells(etas, (eta, y) -> eta * family.end(y)).allMatch(margin -> margin > 0)
        || (etas[0].length > 1
            && Arrays.stream(Matrices.transpose(meansAt(etas)))
                .anyMatch(
                    means ->
                        Arrays.stream(means).allMatch(mean -> family.link().weight(mean) < EMPTY)));
  }

  private DoubleStream cells(double[][] values, DoubleBinaryOperator withResponse) {
    return Arrays.stream(pointwise(values, sample.responses(), withResponse))
        .flatMapToDouble(Arrays::stream);
  }

  @Override
  public double[] typicalInformation() {
    return Tabulate.values(startGram.length, i -> startGram[i][i]);
  }

  private static double[][] pointwise(double[][] a, double[][] b, DoubleBinaryOperator operation) {
    double[][] result = new double[a.length][a[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int t = 0; t < a[i].length; t++) {
        result[i][t] = operation.applyAsDouble(a[i][t], b[i][t]);
      }
    }
    return result;
  }
}
