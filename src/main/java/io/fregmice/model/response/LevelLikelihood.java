package io.fregmice.model.response;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.likelihood.Design;
import io.fregmice.model.likelihood.Newton;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.likelihood.Sums;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The likelihood of a {@link LevelModel}. Between columns a and b of equations e and f its
 * information is Σ w d_a d_b h_ef, where h is a row's information on its η.
 */
final class LevelLikelihood implements Newton.Objective {
  /** The step in η by which the derivative of h is taken. */
  private static final double STEP = 1e-4;

  private final LevelModel model;
  private final Design design;
  private final double[] weights;
  private final int[] levels;
  private final double[] offsets;

  /** Each equation's columns, and the design in those. */
  private final int[][] columns;

  private final double[][][] parts;
  private final double[] first;

  /** A level that a bootstrap sample lacks is given half a subject, with the mean design. */
  LevelLikelihood(LevelModel model, Sample sample) {
    this.model = model;
    double[] totals = totals(sample);
    int[] absent = Tabulate.where(totals.length, level -> totals[level] == 0);
    int size = sample.counts().length;
    double[] mean = Matrices.meanRow(sample.matrix(), sample.weights());
    design =
        new Design(
                Tabulate.rows(size + absent.length, i -> i < size ? sample.matrix()[i] : mean),
                Map.of())
            .in(sample.design().equations());
    weights = Tabulate.values(size + absent.length, i -> i < size ? sample.weights()[i] : 0.5);
    levels =
        IntStream.range(0, weights.length)
            .map(i -> i < size ? (int) sample.responses()[i][0] : absent[i - size])
            .toArray();
    offsets = Tabulate.values(weights.length, i -> i < size ? sample.offset(i, 0) : 0);
    columns =
        IntStream.range(0, totals.length - 1)
            .mapToObj(e -> Tabulate.where(mean.length, a -> sample.design().equationOf(a) == e))
            .toArray(int[][]::new);
    double[][] matrix = design.matrix();
    parts =
        Arrays.stream(columns).map(own -> Matrices.columns(matrix, own)).toArray(double[][][]::new);
    double[] eta = model.eta(Arrays.stream(totals).map(total -> total > 0 ? total : 0.5).toArray());
    eta[0] -= Matrices.dot(weights, offsets) / Matrices.sum(weights);
    first = new double[mean.length];
    for (int e = 0; e < eta.length; e++) {
      int constant = columns[e][0];
      first[constant] =
          Arrays.stream(sample.matrix()).allMatch(row -> row[constant] == 1) ? eta[e] : 0;
    }
  }

  /** Returns each level's sum of weights. */
  static double[] totals(Sample sample) {
    double[] totals = new double[Arrays.stream(sample.design().equations()).max().orElse(0) + 2];
    IntStream.range(0, sample.counts().length)
        .forEach(i -> totals[(int) sample.responses()[i][0]] += sample.weights()[i]);
    return totals;
  }

  private double[][] eta(double[] coefficients) {
    double[][] eta = design.linearPredictors(coefficients);
    IntStream.range(0, eta.length).forEach(i -> eta[i][0] += offsets[i]);
    return eta;
  }

  @Override
  public Newton.Point start(double[] penalty) {
    return at(first);
  }

  @Override
  public Newton.Point at(double[] coefficients) {
    double[][] eta = eta(coefficients);
    double deviance =
        -2
            * Matrices.dot(
                weights, Tabulate.values(eta.length, i -> model.logProbability(levels[i], eta[i])));
    double[][][] own =
        IntStream.range(0, eta.length)
            .mapToObj(i -> model.information(levels[i], eta[i]))
            .toArray(double[][][]::new);
    double[][] information = new double[first.length][first.length];
    for (int e = 0; e < columns.length; e++) {
      for (int f = 0; f <= e; f++) {
        double[] working = new double[eta.length];
        for (int i = 0; i < eta.length; i++) {
          working[i] = weights[i] * own[i][e][f];
        }
        double[][] block = Matrices.crossProduct(parts[e], working, parts[f]);
        for (int a = 0; a < block.length; a++) {
          for (int b = 0; b < block[a].length; b++) {
            information[columns[e][a]][columns[f][b]] = block[a][b];
            information[columns[f][b]][columns[e][a]] = block[a][b];
          }
        }
      }
    }
    return new Newton.Point(
        coefficients,
        new Sums(
            deviance,
            total(Tabulate.rows(eta.length, i -> model.score(levels[i], eta[i]))),
            information,
            Matrices.sum(weights)),
        inverse -> curvature(eta, inverse));
  }

  /** Takes each row's derivatives of something by its η, and returns those of their sum by b. */
  private double[] total(double[][] slopes) {
    double[] total = new double[first.length];
    for (int i = 0; i < slopes.length; i++) {
      Matrices.addScaled(total, 1, byCoefficient(i, slopes[i]));
    }
    return total;
  }

  private double[] byCoefficient(int row, double[] slopes) {
    return Tabulate.values(
        first.length, a -> weights[row] * slopes[design.equationOf(a)] * design.matrix()[row][a]);
  }

  /** Returns each row's part of the score. */
  double[][] scores(double[] coefficients) {
    double[][] eta = eta(coefficients);
    return Tabulate.rows(eta.length, i -> byCoefficient(i, model.score(levels[i], eta[i])));
  }

  /** ∂ log|information + S| / ∂η is ∂ tr(h C)/∂η for each row, with C the covariance of its η. */
  private Newton.Curvature curvature(double[][] eta, double[][] inverse) {
    int count = columns.length;
    double[][][] covariances = new double[eta.length][count][count];
    double largest = 0;
    for (int e = 0; e < count; e++) {
      double[][] turned = Matrices.multiply(parts[e], Matrices.rows(inverse, columns[e]));
      for (int i = 0; i < eta.length; i++) {
        for (int a = 0; a < first.length; a++) {
          covariances[i][e][design.equationOf(a)] += turned[i][a] * design.matrix()[i][a];
        }
        largest = Math.max(largest, covariances[i][e][e]);
      }
    }
    return new Newton.Curvature(
        total(
            Tabulate.rows(
                eta.length,
                i ->
                    Tabulate.values(
                        count,
                        e ->
                            (trace(i, eta[i], e, STEP, covariances[i])
                                    - trace(i, eta[i], e, -STEP, covariances[i]))
                                / (2 * STEP)))),
        largest);
  }

  private double trace(int row, double[] eta, int equation, double step, double[][] covariance) {
    double[] moved = eta.clone();
    moved[equation] += step;
    double[][] information = model.information(levels[row], moved);
    double sum = 0;
    for (int e = 0; e < moved.length; e++) {
      sum += Matrices.dot(information[e], covariance[e]);
    }
    return sum;
  }

  @Override
  public double longestMove(double[] change) {
    return Arrays.stream(Matrices.flatten(design.linearPredictors(change)))
        .map(Math::abs)
        .max()
        .orElse(0);
  }

  private double leastMargin(double[][] eta) {
    return IntStream.range(0, eta.length)
        .mapToDouble(i -> model.margin(levels[i], eta[i]))
        .min()
        .orElse(0);
  }

  @Override
  public boolean worsensNone(double[] change, double slack) {
    return leastMargin(design.linearPredictors(change)) > -slack;
  }

  @Override
  public boolean fitsPerfectly(double[] coefficients) {
    return leastMargin(eta(coefficients)) > 0;
  }

  @Override
  public double[] typicalInformation() {
    double[][] information = at(first).sums().information();
    return Tabulate.values(first.length, a -> information[a][a]);
  }
}
