package io.fregmice.model.variance;

import io.fregmice.cohort.Grouping;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.CoefficientOrder;
import io.fregmice.model.likelihood.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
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
        (scores, clusters) ->
            Matrices.addLowerGram(sum, scores, Matrices.filled(scores.length, 1)));
    return Matrices.mirrorLowerInPlace(sum);
  }

  /** Hands on the clusters' scores, with their numbers. Those that span pieces come last. */
  void inBatches(double[] coefficients, BiConsumer<double[][], int[]> sink) {
    FitResiduals residuals = new FitResiduals(fit, coefficients);
    int[] clusterOf = new int[design.length];
    for (int g = 0; g < members.length; g++) {
      for (int row : members[g]) {
        clusterOf[row] = g;
      }
    }
    NavigableMap<Integer, double[]> spanning = new TreeMap<>();
    fit.sample.forEachPiece(
        (piece, rows) -> {
          RowScores own = rowScores(piece, rows, coefficients, residuals);
          int[][] parts =
              rows.length == design.length
                  ? members
                  : Grouping.of("", Ordering.pick(clusterOf, rows)).members();
          for (int from = 0; from < parts.length; from += BATCH) {
            List<double[]> scores = new ArrayList<>();
            IntStream.Builder clusters = IntStream.builder();
            for (int[] part :
                Arrays.copyOfRange(parts, from, Math.min(parts.length, from + BATCH))) {
              int cluster = clusterOf[rows[part[0]]];
              if (part.length == members[cluster].length) {
                scores.add(own.sum(part, fit.order));
                clusters.add(cluster);
              } else {
                spanning.merge(cluster, own.sum(part, fit.order), Matrices::sum);
              }
            }
            if (!scores.isEmpty()) {
              sink.accept(scores.toArray(double[][]::new), clusters.build().toArray());
            }
          }
        });
    if (!spanning.isEmpty()) {
      sink.accept(
          spanning.values().toArray(double[][]::new),
          spanning.keySet().stream().mapToInt(g -> g).toArray());
    }
  }

  /**
   * What the scores of a piece's rows are made of.
   *
   * @param projected r W B
   * @param varying B'W (x r), for each column x that varies along t
   */
  private record RowScores(
      double[][] design, double[][] projected, Map<Integer, double[][]> varying) {
    double[] sum(int[] rows, CoefficientOrder order) {
      double[] score = new double[order.size()];
      for (int i : rows) {
        double[] row = design[i];
        for (int k = 0; k < projected[i].length; k++) {
          double residual = projected[i][k];
          for (int a = 0, first = order.index(0, k); a < row.length; a++) {
            score[first + a] += residual * row[a];
          }
        }
      }
      varying.forEach(
          (a, own) ->
              IntStream.range(0, order.functions())
                  .forEach(
                      k ->
                          score[order.index(a, k)] =
                              Arrays.stream(rows).mapToDouble(i -> own[i][k]).sum()));
      return score;
    }
  }

  /** For plain least squares, r W B is Y W B − D b. */
  private RowScores rowScores(Sample piece, int[] rows, double[] coefficients, FitResiduals all) {
    Map<Integer, double[][]> varying = new TreeMap<>(piece.design().alongGrid());
    if (piece.projected() != null && varying.isEmpty() && fit.sample.dependence() == null) {
      double[][] projected =
          Matrices.multiply(piece.matrix(), Matrices.scaled(-1, fit.order.matrix(coefficients)));
      Matrices.addScaled(projected, 1, piece.projection().coordinates());
      return new RowScores(Matrices.rows(design, rows), projected, varying);
    }
    double[][] residuals = all.of(piece, rows);
    double[][] projector = fit.layout.basis().projector();
    varying.replaceAll(
        (a, values) ->
            Matrices.multiply(
                Tabulate.rows(
                    rows.length,
                    i ->
                        Matrices.scaled(
                            gains.applyAsDouble(rows[i]),
                            Matrices.product(residuals[i], values[i]))),
                projector));
    return new RowScores(
        Matrices.rows(design, rows), Matrices.multiply(residuals, projector), varying);
  }
}
