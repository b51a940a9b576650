package io.fregmice.model.response;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.likelihood.Newton;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.likelihood.Sums;
import java.util.Arrays;

/** Cox's (1972) partial likelihood, the product over events of e^η / Σ e^η of those at risk. */
final class CoxLikelihood implements Newton.Objective {
  private final Sample sample;
  private final int[][] ties;
  private final Newton.Point origin;

  /** The rows are copied in the order of their times, so that every pass reads memory in order. */
  CoxLikelihood(Sample given) {
    sample =
        given.select(Arrays.stream(RiskSets.ties(given)).flatMapToInt(Arrays::stream).toArray());
    ties = RiskSets.ties(sample);
    origin = at(new double[sample.matrix()[0].length]);
  }

  @Override
  public Newton.Point start(double[] penalty) {
    return origin;
  }

  @Override
  public Newton.Point at(double[] coefficients) {
    RiskSets sets = new RiskSets(sample, ties, coefficients);
    return new Newton.Point(
        coefficients,
        new Sums(sets.deviance, sets.score(), sets.information(), sets.sets.size()),
        inverse -> curvatureOf(sets, inverse));
  }

  @Override
  public double longestMove(double[] change) {
    return Arrays.stream(Matrices.times(sample.matrix(), change)).map(Math::abs).max().orElse(0);
  }

  /** No event loses if its η moves as far as that of anyone at risk (Bryson and Johnson 1981). */
  @Override
  public boolean worsensNone(double[] change, double slack) {
    double[] moves = Matrices.times(sample.matrix(), change);
    double furthest = Double.NEGATIVE_INFINITY;
    for (int j = ties.length - 1; j >= 0; j--) {
      for (int i : ties[j]) {
        furthest = Math.max(furthest, moves[i]);
      }
      for (int i : ties[j]) {
        if (sample.status()[i] > 0 && !(moves[i] > furthest - slack)) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public boolean fitsPerfectly(double[] coefficients) {
    return false;
  }

  /** ∂ log|information + S| / ∂b is the sum over risk sets of E[(x − x̄)'H(x − x̄) (x − x̄)]. */
  private Newton.Curvature curvatureOf(RiskSets sets, double[][] inverse) {
    double[][] design = sample.matrix();
    double[][] turned = Matrices.multiply(design, inverse);
    double[][] weightedMeans = sets.weightedMeans();
    double[] slope = new double[inverse.length];
    double largest = 0;
    for (int i = 0; i < design.length; i++) {
      double square = Matrices.dot(turned[i], design[i]);
      largest = Math.max(largest, square);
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
      Matrices.addScaled(
          slope, 2 * sets.sets.get(j).weight() * Matrices.dot(means[j], turnedMeans[j]), means[j]);
    }
    return new Newton.Curvature(slope, largest);
  }

  @Override
  public double[] typicalInformation() {
    double[][] information = origin.sums().information();
    return Tabulate.values(information.length, a -> information[a][a]);
  }
}
