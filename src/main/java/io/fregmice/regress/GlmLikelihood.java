package io.fregmice.regress;

import io.fregmice.design.Family;
import io.fregmice.design.Sample;
import io.fregmice.linalg.Cholesky;
import io.fregmice.linalg.Matrices;
import io.fregmice.smooth.Basis;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A binomial or Poisson likelihood, maximised by Newton's method from its last maximum. */
final class GlmLikelihood implements Likelihood {
  private static final int MAX_STEPS = 40;

  /** Ordinary fits have settled after this many steps. */
  private static final int PATIENCE = 8;

  private static final int MAX_HALVINGS = 25;

  /** Under separation each step moves some η by about 1, however small the deviance has become. */
  private static final double SETTLED = 1e-7;

  /**
   * In the direction of separation, an η that moves by less than this share of the most stays put.
   */
  private static final double STILL = 1e-3;

  private static final double EMPTY = 1e-10;

  private record State(double[] coefficients, double[][] eta, double[][] means, double deviance) {
    double penalized(double[] penalty) {
      double sum = deviance;
      for (int i = 0; i < penalty.length; i++) {
        sum += penalty[i] * coefficients[i] * coefficients[i];
      }
      return sum;
    }
  }

  private final Family family;
  private final Sample sample;
  private final KroneckerDesign design;
  private final double[][] startGram;
  private final double[] startScore;
  private @Nullable State last;

  private boolean receded;

  GlmLikelihood(Family family, Sample sample, Basis basis) {
    this.family = family;
    this.sample = sample;
    design = KroneckerDesign.of(sample, basis);
    double[][] y = sample.responses();
    double[][] eta = pointwise(y, y, (value, unused) -> family.start(value));
    double[][] means = pointwise(eta, eta, (value, unused) -> family.mean(value));
    startGram = gramAt(means);
    double[][] working = pointwise(eta, means, (value, mean) -> family.weight(mean) * value - mean);
    Matrices.addScaled(working, 1, y);
    if (sample.offsets().length > 0) {
      Matrices.addScaled(
          working,
          -1,
          pointwise(sample.offsets(), means, (offset, mean) -> offset * family.weight(mean)));
    }
    startScore = design.transposeTimes(working, sample.counts());
  }

  @Override
  public @Nullable Solution maximise(double[] penalty) {
    State state = last == null ? firstState(penalty) : last;
    for (int step = 0; step < MAX_STEPS && state != null; step++) {
      Cholesky factor = Cholesky.of(gramAt(state.means), penalty);
      if (!factor.isDefinite()) {
        return null;
      }
      double[] score =
          design.transposeTimes(
              pointwise(sample.responses(), state.means, (y, mean) -> y - mean), sample.counts());
      for (int i = 0; i < score.length; i++) {
        score[i] -= penalty[i] * state.coefficients[i];
      }
      double[] change = factor.solve(score);
      double[][] moves = design.times(change);
      receded |= step >= PATIENCE && isReceding(moves);
      if (Arrays.stream(moves)
          .flatMapToDouble(Arrays::stream)
          .allMatch(moved -> Math.abs(moved) < SETTLED)) {
        last = state;
        return solution(state, factor, penalty);
      }
      state = descend(state, change, penalty);
    }
    return null;
  }

  private @Nullable State firstState(double[] penalty) {
    Cholesky factor = Cholesky.of(startGram, penalty);
    return factor.isDefinite() ? stateAt(factor.solve(startScore)) : null;
  }

  private @Nullable State descend(State from, double[] change, double[] penalty) {
    double ceiling = from.penalized(penalty) * (1 + 1e-9) + 1e-9;
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      double[] coefficients = from.coefficients.clone();
      Matrices.addScaled(coefficients, Math.scalb(1.0, -halvings), change);
      State state = stateAt(coefficients);
      if (state.penalized(penalty) <= ceiling) {
        return state;
      }
    }
    return null;
  }

  private State stateAt(double[] coefficients) {
    double[][] eta = design.times(coefficients);
    if (sample.offsets().length > 0) {
      Matrices.addScaled(eta, 1, sample.offsets());
    }
    double[][] means = pointwise(eta, eta, (value, unused) -> family.mean(value));
    double deviance = 0;
    for (int i = 0; i < eta.length; i++) {
      for (int t = 0; t < eta[i].length; t++) {
        deviance +=
            sample.counts()[i] * family.deviance(sample.responses()[i][t], eta[i][t], means[i][t]);
      }
    }
    return new State(coefficients, eta, means, deviance);
  }

  /** ∂ log|X'WX + S| / ∂b = X'(h dw/dη), with h the leverages x'Hx. */
  private Solution solution(State state, Cholesky factor, double[] penalty) {
    double[][] inverse = factor.inverse();
    double[][] slopes =
        pointwise(
            design.leverages(inverse), state.means, (h, mean) -> h * family.weightSlope(mean));
    double[] drift = Matrices.combineRows(design.transposeTimes(slopes, sample.counts()), inverse);
    return new Solution(
        state.coefficients,
        new double[][][] {inverse},
        state.penalized(penalty),
        factor.logDeterminant(),
        drift);
  }

  private double[][] gramAt(double[][] means) {
    double[][] weights = new double[means.length][means[0].length];
    for (int i = 0; i < means.length; i++) {
      for (int t = 0; t < means[i].length; t++) {
        weights[i][t] = sample.counts()[i] * family.weight(means[i][t]);
      }
    }
    return design.gram(weights);
  }

  /**
   * Whether a step takes some observations toward a perfect fit at infinity, and none away from its
   * value. Along such a direction the likelihood has no maximum (Albert and Anderson 1984).
   */
  private boolean isReceding(double[][] moves) {
    double longest =
        Arrays.stream(moves).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    DoubleBinaryOperator away =
        (move, y) -> y == 0 ? move : y == 1 && family == Family.BINOMIAL ? -move : Math.abs(move);
    return longest > STILL
        && Arrays.stream(pointwise(moves, sample.responses(), away))
            .flatMapToDouble(Arrays::stream)
            .allMatch(move -> move < STILL * longest);
  }

  /** Whether the search for a maximum ran off in a direction of separation. */
  boolean hasReceded() {
    return receded;
  }

  /** Whether these coefficients put every 0 below and every 1 above η = 0. */
  boolean separates(double[] coefficients) {
    return family == Family.BINOMIAL
        && Arrays.stream(
                pointwise(
                    stateAt(coefficients).eta, sample.responses(), (eta, y) -> eta * (y - 0.5)))
            .flatMapToDouble(Arrays::stream)
            .allMatch(margin -> margin > 0);
  }

  /** Whether at some point of a curve every subject's mean is 0 or 1 but for rounding. */
  boolean emptiesAPoint(double[] coefficients) {
    if (design.basis().points() == 1) {
      return false;
    }
    return Arrays.stream(Matrices.transpose(stateAt(coefficients).means))
        .anyMatch(means -> Arrays.stream(means).allMatch(mean -> family.weight(mean) < EMPTY));
  }

  @Override
  public double[] information() {
    return IntStream.range(0, startGram.length).mapToDouble(i -> startGram[i][i]).toArray();
  }

  @Override
  public double observationsForScale() {
    return 0;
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
