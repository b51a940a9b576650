package io.fregmice.predict;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.response.Link;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Measures of predictions against responses. Each point of a curve, and each of several levels, has
 * its own mean or intercept, so no credit is given for the shape that all rows share.
 *
 * @param observed NaN where there is no value
 */
record Accuracy(double[][] observed, double[][] predicted) {
  private static final int STEPS = 50;

  /** A chance is kept this far from 0 and 1, so that it has a logit. */
  private static final double EDGE = 1e-12;

  private double[] weightsAt(int point, double[] weights) {
    return Tabulate.values(
        weights.length, row -> Double.isNaN(observed[row][point]) ? 0 : weights[row]);
  }

  private double[] valuesAt(int point) {
    return Tabulate.values(observed, row -> Double.isNaN(row[point]) ? 0 : row[point]);
  }

  private static double[] centred(double[] values, double[] weights) {
    double total = Matrices.sum(weights);
    double mean = total > 0 ? Matrices.dot(values, weights) / total : 0;
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  private static double products(double[] x, double[] y, double[] weights) {
    return Matrices.dot(Matrices.product(x, y), weights);
  }

  /**
   * Returns R², the root mean squared error, and the least-squares slope of observed on predicted.
   */
  Map<String, Double> ofMeans(double[] weights) {
    double total = 0;
    double errors = 0;
    double spread = 0;
    double across = 0;
    double explained = 0;
    for (int point = 0; point < observed[0].length; point++) {
      double[] own = weightsAt(point, weights);
      double[] error = Matrices.difference(valuesAt(point), Matrices.column(predicted, point));
      double[] y = centred(valuesAt(point), own);
      double[] x = centred(Matrices.column(predicted, point), own);
      total += Matrices.sum(own);
      errors += products(error, error, own);
      spread += products(y, y, own);
      across += products(x, y, own);
      explained += products(x, x, own);
    }
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("r.squared", 1 - errors / spread);
    measures.put("rmse", Math.sqrt(errors / total));
    measures.put("calibration.slope", across / explained);
    return measures;
  }

  /**
   * Returns the AUC, Brier's score, and the logistic slope of observed on the logit of predicted.
   *
   * @param levels whether the points are a response's levels, over which Brier's score is summed
   */
  Map<String, Double> ofChances(double[] weights, boolean levels) {
    Concordance pairs = new Concordance();
    double total = 0;
    double errors = 0;
    for (int point = 0; point < observed[0].length; point++) {
      double[] own = weightsAt(point, weights);
      double[] y = valuesAt(point);
      double[] chances = Matrices.column(predicted, point);
      double[] error = Matrices.difference(y, chances);
      pairs.add(
          Matrices.filled(y.length, Double.NEGATIVE_INFINITY),
          new double[y.length],
          y,
          chances,
          own);
      total += Matrices.sum(own);
      errors += products(error, error, own);
    }
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("auc", pairs.share());
    measures.put("brier", errors / total * (levels ? observed[0].length : 1));
    measures.put("calibration.slope", logisticSlope(weights));
    return measures;
  }

  /**
   * Newton's method, with the intercepts profiled out. It is NaN where predictions separate the
   * rows.
   */
  private double logisticSlope(double[] weights) {
    int[] points =
        Tabulate.where(
            observed[0].length,
            point -> {
              double[] own = weightsAt(point, weights);
              double events = Matrices.dot(valuesAt(point), own);
              return events > 0 && events < Matrices.sum(own) * (1 - EDGE);
            });
    double[][] own = Tabulate.rows(points, point -> weightsAt(point, weights));
    double[][] values = Tabulate.rows(points, this::valuesAt);
    double[][] logits =
        Tabulate.rows(
            points,
            point ->
                Tabulate.values(
                    predicted,
                    row -> Link.LOGIT.eta(Math.max(EDGE, Math.min(1 - EDGE, row[point])))));
    double[] intercepts =
        Tabulate.values(
            points.length,
            j -> Link.LOGIT.eta(Matrices.dot(values[j], own[j]) / Matrices.sum(own[j])));
    double slope = 0;
    for (int step = 0; step < STEPS; step++) {
      double score = 0;
      double information = 0;
      double[] moves = new double[points.length];
      double[] centres = new double[points.length];
      for (int j = 0; j < points.length; j++) {
        double[] means = Matrices.scaled(slope, logits[j]);
        double intercept = intercepts[j];
        Arrays.setAll(means, row -> Link.LOGIT.mean(intercept + means[row]));
        double[] curvature =
            Matrices.product(own[j], Arrays.stream(means).map(Link.LOGIT::weight).toArray());
        double[] errors = Matrices.difference(values[j], means);
        double[] x = centred(logits[j], curvature);
        moves[j] = Matrices.dot(errors, own[j]) / Matrices.sum(curvature);
        centres[j] = logits[j][0] - x[0];
        score += products(x, errors, own[j]);
        information += products(x, x, curvature);
      }
      double change = score / information;
      slope += change;
      Matrices.addScaled(moves, -change, centres);
      Arrays.setAll(intercepts, j -> intercepts[j] + Math.max(-2, Math.min(2, moves[j])));
      if (Math.abs(change) < 1e-10) {
        return slope;
      }
    }
    return Double.NaN;
  }
}
