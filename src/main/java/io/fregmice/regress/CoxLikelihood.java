package io.fregmice.regress;

import io.fregmice.design.Sample;
import io.fregmice.linalg.Cholesky;
import io.fregmice.linalg.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cox's partial likelihood, maximised by Newton's method from its last maximum. */
final class CoxLikelihood implements Likelihood {
  private static final int MAX_STEPS = 40;
  private static final int MAX_HALVINGS = 25;

  /** Where the likelihood has no maximum, each step moves some η by about 1. */
  private static final double SETTLED = 1e-7;

  private final Sample sample;
  private final int[][] ties;
  private final double[] information;
  private State last;

  private record State(
      double[] coefficients, RiskSets sets, double[][] information, double[] score) {
    double penalised(double[] penalty) {
      return sets.deviance
          + IntStream.range(0, penalty.length)
              .mapToDouble(a -> penalty[a] * coefficients[a] * coefficients[a])
              .sum();
    }
  }

  /** The rows are copied in the order of their times, so that every pass reads memory in order. */
  CoxLikelihood(Sample given) {
    int[] order = Arrays.stream(RiskSets.ties(given)).flatMapToInt(Arrays::stream).toArray();
    sample =
        Sample.of(
                Matrices.copy(Matrices.rows(given.design(), order)),
                Matrices.entries(given.counts(), order),
                Matrices.copy(Matrices.rows(given.responses(), order)))
            .withOffsets(
                given.offsets().length == 0
                    ? given.offsets()
                    : Matrices.rows(given.offsets(), order));
    ties = RiskSets.ties(sample);
    last = at(new double[sample.design()[0].length]);
    information = new double[last.score.length];
    Arrays.setAll(information, a -> last.information[a][a]);
  }

  private State at(double[] coefficients) {
    RiskSets sets = new RiskSets(sample, ties, coefficients);
    return new State(coefficients, sets, sets.information(), sets.score());
  }

  @Override
  public @Nullable Solution maximise(double[] penalty) {
    State state = last;
    for (int step = 0; step < MAX_STEPS && state != null; step++) {
      Cholesky factor = Cholesky.of(state.information, penalty);
      if (!factor.isDefinite()) {
        return null;
      }
      double[] score = state.score.clone();
      for (int a = 0; a < score.length; a++) {
        score[a] -= penalty[a] * state.coefficients[a];
      }
      double[] change = factor.solve(score);
      if (Arrays.stream(sample.design())
          .allMatch(row -> Math.abs(Matrices.dot(row, change)) < SETTLED)) {
        last = state;
        double[][] inverse = factor.inverse();
        return new Solution(
            state.coefficients,
            new double[][][] {inverse},
            state.penalised(penalty),
            factor.logDeterminant(),
            Matrices.combineRows(slope(state.sets, inverse), inverse));
      }
      state = descend(state, change, penalty);
    }
    return null;
  }

  private @Nullable State descend(State from, double[] change, double[] penalty) {
    double current = from.penalised(penalty);
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      State state =
          at(Matrices.sum(from.coefficients, Matrices.scaled(Math.scalb(1.0, -halvings), change)));
      if (Double.isFinite(state.sets.deviance)
          && state.penalised(penalty) <= current + 1e-9 * (1 + Math.abs(current))) {
        return state;
      }
    }
    return null;
  }

  /** ∂ log|information + S| / ∂b is the sum over risk sets of E[(x − x̄)'H(x − x̄) (x − x̄)]. */
  private double[] slope(RiskSets sets, double[][] inverse) {
    double[][] design = sample.design();
    double[][] turned = Matrices.multiply(design, inverse);
    double[][] weightedMeans = sets.weightedMeans();
    double[] slope = new double[inverse.length];
    for (int i = 0; i < design.length; i++) {
      double square = Matrices.dot(turned[i], design[i]);
      Matrices.addScaled(
          slope,
          sets.risks[i]
              * (sets.hazards[i] * square - 2 * Matrices.dot(turned[i], weightedMeans[i])),
          design[i]);
      Matrices.addScaled(slope, -sets.risks[i] * square, weightedMeans[i]);
    }
    double[][] means = sets.means();
    double[][] turnedMeans = Matrices.multiply(means, inverse);
    for (int j = 0; j < means.length; j++) {
      Matrices.addScaled(slope, 2 * Matrices.dot(means[j], turnedMeans[j]), means[j]);
    }
    return slope;
  }

  @Override
  public double[] information() {
    return information;
  }

  @Override
  public double observationsForScale() {
    return 0;
  }
}
