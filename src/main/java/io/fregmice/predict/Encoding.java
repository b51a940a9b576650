package io.fregmice.predict;

import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.math.spline.BasisType;
import java.util.Arrays;

/**
 * One variable as a few principal component scores f of variance 1: x = mean + L f + noise. The x
 * of a factor is its indicators.
 *
 * @param loadings L, a row for each point of x
 * @param precisions of the noise at each point
 * @param scores of the rows that it was made from
 */
record Encoding(
    Variable variable, double[] mean, double[][] loadings, double[] precisions, double[][] scores) {
  private static final int SPLINES = 40;
  private static final int COMPONENTS = 15;

  /** The share of the variance that is taken as noise even where the components leave none. */
  private static final double LEAST_NOISE = 1e-6;

  /** Takes complete rows, with weights that sum to 1. */
  static Encoding of(Column column, double[] weights) {
    Variable variable = column.variable();
    double[][] points = Tabulate.rows(column.rows(), row -> points(variable, row));
    double[] mean = Matrices.meanRow(points, weights);
    double[][] centred = Tabulate.rows(points, row -> Matrices.difference(row, mean));
    double[][] basis =
        variable.isCurve() && mean.length > SPLINES
            ? Basis.of(variable.grid(), BasisType.PS, SPLINES).values()
            : Matrices.diagonal(Matrices.filled(mean.length, 1));
    Eigen eigen = Eigen.of(Matrices.gram(Matrices.multiply(centred, basis), weights));
    double first = eigen.values()[0] > 0 ? eigen.values()[0] : 1;
    int count =
        (int)
            Math.max(
                1,
                Arrays.stream(eigen.values())
                    .filter(value -> value > 1e-9 * first)
                    .limit(variable.isCurve() ? COMPONENTS : mean.length)
                    .count());
    double[] sds = Tabulate.values(count, k -> Math.sqrt(k == 0 ? first : eigen.values()[k]));
    double[][] axes =
        Matrices.multiply(basis, Matrices.transpose(Arrays.copyOf(eigen.vectors(), count)));
    double[][] scores =
        Matrices.multiply(
            centred, Tabulate.rows(axes, row -> Tabulate.values(count, k -> row[k] / sds[k])));
    double[][] loadings = Tabulate.rows(axes, row -> Matrices.product(row, sds));
    double[][] noise =
        Matrices.subtractFromInPlace(
            centred, Matrices.multiply(scores, Matrices.transpose(loadings)));
    double[] variances =
        Matrices.meanRow(Tabulate.rows(noise, row -> Matrices.product(row, row)), weights);
    return new Encoding(
        variable,
        mean,
        loadings,
        Arrays.stream(variances)
            .map(variance -> 1 / (variance + LEAST_NOISE * first / mean.length))
            .toArray(),
        scores);
  }

  static double[] points(Variable variable, double[] row) {
    return !variable.isFactor()
        ? row
        : Tabulate.values(
            variable.levels().size(),
            level -> Double.isNaN(row[0]) ? Double.NaN : row[0] == level ? 1 : 0);
  }

  int width() {
    return loadings[0].length;
  }

  /** Returns each point's precision where a row has it, and else 0. */
  double[] weights(double[] row) {
    double[] points = points(variable, row);
    return Tabulate.values(points.length, t -> Double.isNaN(points[t]) ? 0 : precisions[t]);
  }

  /** Returns L'W (x − mean), what a row's points say of its scores. */
  double[] evidence(double[] row, double[] weights) {
    double[] points = points(variable, row);
    return Matrices.combineRows(
        Tabulate.values(
            points.length, t -> weights[t] == 0 ? 0 : weights[t] * (points[t] - mean[t])),
        loadings);
  }
}
