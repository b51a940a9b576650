package io.fregmice.model.variance;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.CoefficientOrder;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.random.Dependence;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * The scores u_g of clusters of rows. A row's is B'W r ⊗ d, for its residual r and a row d of a
 * design that holds any weight or correction.
 *
 * @param gains what that does to each row, for the columns that vary along t
 */
record ClusterScores(Fit fit, double[][] design, IntToDoubleFunction gains, int[][] members) {
  /** Scores held at a time, so that memory does not grow with the cohort. */
  private static final int BATCH = 512;

  /** Returns Σ u_g u_g'. */
  double[][] outerProducts(double[] coefficients) {
    double[][] sum = new double[coefficients.length][coefficients.length];
    inBatches(
        coefficients,
        (scores, from) -> Matrices.addLowerGram(sum, scores, Matrices.filled(scores.length, 1)));
    return Matrices.mirrorLowerInPlace(sum);
  }

  /** Hands on the scores of consecutive clusters, with the number of the first. */
  void inBatches(double[] coefficients, ObjIntConsumer<double[][]> sink) {
    double[][] residuals = projectedResiduals(coefficients);
    Map<Integer, double[][]> varying = varyingScores(coefficients);
    CoefficientOrder order = fit.order;
    for (int from = 0; from < members.length; from += BATCH) {
      double[][] scores = new double[Math.min(BATCH, members.length - from)][coefficients.length];
      for (int g = 0; g < scores.length; g++) {
        double[] score = scores[g];
        int[] own = members[from + g];
        for (int i : own) {
          double[] row = design[i];
          for (int k = 0; k < residuals[i].length; k++) {
            for (int a = 0; a < row.length; a++) {
              score[order.index(a, k)] += residuals[i][k] * row[a];
            }
          }
        }
        varying.forEach(
            (a, rows) ->
                IntStream.range(0, order.functions())
                    .forEach(
                        k ->
                            score[order.index(a, k)] =
                                Arrays.stream(own).mapToDouble(i -> rows[i][k]).sum()));
      }
      sink.accept(scores, from);
    }
  }

  /** Returns r W B, which for plain least squares is Y W B − D b. */
  private double[][] projectedResiduals(double[] coefficients) {
    Sample sample = fit.sample;
    if (sample.projected() != null
        && sample.design().alongGrid().isEmpty()
        && sample.dependence() == null) {
      double[][] negated = Matrices.scaled(-1, fit.order.matrix(coefficients));
      double[][] residuals = Matrices.multiply(sample.matrix(), negated);
      Matrices.addScaled(residuals, 1, sample.projection().coordinates());
      return residuals;
    }
    return Matrices.multiply(residuals(coefficients), fit.layout.basis().projector());
  }

  /** Returns y − μ, or under random terms V⁻¹(y − μ). */
  private double[][] residuals(double[] coefficients) {
    double[][] residuals =
        Matrices.subtractFromInPlace(fit.sample.responses(), fit.means(coefficients));
    Dependence dependence = fit.sample.dependence();
    return dependence == null ? residuals : dependence.conditionalInPlace(residuals);
  }

  /** Returns each varying column's scores B'W (x r). */
  private Map<Integer, double[][]> varyingScores(double[] coefficients) {
    Map<Integer, double[][]> scores = new TreeMap<>();
    fit.sample
        .design()
        .alongGrid()
        .forEach(
            (a, rows) -> {
              double[][] residuals = residuals(coefficients);
              scores.put(
                  a,
                  Matrices.multiply(
                      Tabulate.rows(
                          rows.length,
                          i ->
                              Matrices.scaled(
                                  gains.applyAsDouble(i), Matrices.product(residuals[i], rows[i]))),
                      fit.layout.basis().projector()));
            });
    return scores;
  }
}
