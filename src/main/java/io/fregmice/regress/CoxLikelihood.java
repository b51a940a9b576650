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
  private double[] last;

  CoxLikelihood(Sample sample) {
    this.sample = sample;
    ties = RiskSets.ties(sample);
    last = new double[sample.design()[0].length];
  }

  @Override
  public @Nullable Solution maximise(double[] penalty) {
    double[] coefficients = last;
    RiskSets sets = new RiskSets(sample, ties, coefficients);
    for (int step = 0; step < MAX_STEPS; step++) {
      Cholesky factor = Cholesky.of(sets.information(sample), penalty);
      if (!factor.isDefinite()) {
        return null;
      }
      double[] score =
          Matrices.combineRows(Matrices.filled(sample.counts().length, 1), sets.scores(sample));
      for (int a = 0; a < score.length; a++) {
        score[a] -= penalty[a] * coefficients[a];
      }
      double[] change = factor.solve(score);
      double current = penalised(sets, coefficients, penalty);
      if (Arrays.stream(Matrices.times(sample.design(), change))
          .allMatch(move -> Math.abs(move) < SETTLED)) {
        last = coefficients;
        double[][] inverse = factor.inverse();
        return new Solution(
            coefficients,
            new double[][][] {inverse},
            current,
            factor.logDeterminant(),
            Matrices.combineRows(slope(sets, inverse), inverse));
      }
      double[] from = coefficients;
      int halvings = 0;
      do {
        if (halvings == MAX_HALVINGS) {
          return null;
        }
        coefficients = Matrices.sum(from, Matrices.scaled(Math.scalb(1.0, -halvings++), change));
        sets = new RiskSets(sample, ties, coefficients);
      } while (!(Double.isFinite(sets.deviance)
          && penalised(sets, coefficients, penalty) <= current + 1e-9 * (1 + Math.abs(current))));
    }
    return null;
  }

  private static double penalised(RiskSets sets, double[] coefficients, double[] penalty) {
    return sets.deviance
        + IntStream.range(0, penalty.length)
            .mapToDouble(a -> penalty[a] * coefficients[a] * coefficients[a])
            .sum();
  }

  /** ∂ log|information + S| / ∂b is the sum over risk sets of E[(x − x̄)'H(x − x̄) (x − x̄)]. */
  private double[] slope(RiskSets sets, double[][] inverse) {
    double[][] design = sample.design();
    double[][] turned = Matrices.multiply(design, inverse);
    double[] slope = new double[inverse.length];
    for (int i = 0; i < design.length; i++) {
      double square = Matrices.dot(turned[i], design[i]);
      Matrices.addScaled(
          slope,
          sets.risks[i]
              * (sets.hazards[i] * square - 2 * Matrices.dot(turned[i], sets.weightedMeans[i])),
          design[i]);
      Matrices.addScaled(slope, -sets.risks[i] * square, sets.weightedMeans[i]);
    }
    sets.sets.forEach(
        set ->
            Matrices.addScaled(
                slope,
                2 * Matrices.dot(set.mean(), Matrices.combineRows(set.mean(), inverse)),
                set.mean()));
    return slope;
  }

  @Override
  public double[] information() {
    double[][] information =
        new RiskSets(sample, ties, new double[last.length]).information(sample);
    return IntStream.range(0, last.length).mapToDouble(a -> information[a][a]).toArray();
  }

  @Override
  public double observationsForScale() {
    return 0;
  }
}
