package io.fregmice.impute.learn;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.impute.draw.Covariate;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.math.spline.Basis;
import io.fregmice.math.spline.BasisType;
import io.fregmice.math.spline.Grid;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The centred, bounded columns that stand for a completed cohort's variables in the tests. */
final class Features {
  /** A curve is seen through so many splines, and as a predictor through so many components. */
  private static final int SPLINES = 12;

  private static final int COMPONENTS = 3;

  final Cohort data;
  private final Map<String, List<double[]>> straight = new HashMap<>();
  private final Map<String, List<double[]>> bowed = new HashMap<>();
  private final Map<String, List<double[]>> bent = new HashMap<>();

  Features(Cohort data) {
    this.data = data;
  }

  /** Returns the columns of a variable's straight effect. */
  List<double[]> straight(String name) {
    Column column = data.column(name);
    return straight.computeIfAbsent(
        name,
        unused ->
            column.variable().isCurve()
                ? components(
                    centred(coordinates(column.variable().grid(), column.rows())), COMPONENTS)
                : centred(columns(Tabulate.rows(column.rows(), Covariate.of(column)::straight))));
  }

  /** Returns its columns in a model of the variance. */
  List<double[]> bowed(String name) {
    Column column = data.column(name);
    return bowed.computeIfAbsent(
        name,
        unused -> centred(columns(Tabulate.rows(column.rows(), Covariate.of(column)::bowed))));
  }

  /**
   * Returns Legendre's polynomials in a numeric scalar's ranks, as Neyman's smooth test has; none
   * for any other.
   */
  List<double[]> bent(String name) {
    Column column = data.column(name);
    return bent.computeIfAbsent(
        name,
        unused -> {
          if (column.variable().isCurve()
              || column.variable().isGrouping()
              || column.distinct().length < 3) {
            return List.of();
          }
          double[] sorted = column.values().sorted().toArray();
          return centred(
              columns(
                  Tabulate.rows(
                      column.rows(),
                      row -> {
                        double u =
                            (Ordering.firstNotBelow(sorted, row[0])
                                        + Ordering.firstNotBelow(sorted, Math.nextUp(row[0])))
                                    / (double) sorted.length
                                - 1;
                        return new double[] {
                          3 * u * u, u, u * (5 * u * u - 3), u * u * (35 * u * u - 30)
                        };
                      })));
        });
  }

  /** Returns the largest squared correlation between the straight columns of two variables. */
  double association(String one, String other) {
    double largest = 0;
    for (double[] left : straight(one)) {
      for (double[] right : straight(other)) {
        double square =
            Math.pow(Matrices.dot(left, right), 2)
                / (Matrices.dot(left, left) * Matrices.dot(right, right));
        largest = square > largest ? square : largest;
      }
    }
    return largest;
  }

  static List<double[]> columns(double[][] rows) {
    return List.of(Matrices.transpose(rows));
  }

  private static List<double[]> centred(List<double[]> columns) {
    return columns.stream()
        .map(
            column ->
                Matrices.difference(
                    column, Matrices.filled(column.length, Matrices.sum(column) / column.length)))
        .toList();
  }

  /** Returns curves' smooth coordinates, with every point in its own SDs; a scalar as it is. */
  static List<double[]> coordinates(Grid grid, double[][] rows) {
    if (grid.size() == 1) {
      return columns(rows);
    }
    Moments moments = new Moments(grid.size());
    Arrays.stream(rows).forEach(moments::add);
    double negligible = 1e-6 * moments.typicalSd();
    double[][] splines = Basis.of(grid, BasisType.PS, SPLINES).values();
    return columns(
        Matrices.multiply(
            rows,
            Tabulate.rows(
                grid.size(),
                t ->
                    Matrices.scaled(
                        moments.sd(t) > negligible ? 1 / moments.sd(t) : 0, splines[t]))));
  }

  /** Returns the leading principal components of centred columns, each of mean square 1. */
  static List<double[]> components(List<double[]> columns, int most) {
    double[][] all = columns.toArray(double[][]::new);
    Eigen eigen = Eigen.of(Matrices.gram(Matrices.transpose(all)));
    return IntStream.range(0, Math.min(most, all.length))
        .filter(k -> eigen.values()[k] > 1e-8 * eigen.values()[0])
        .mapToObj(
            k ->
                Matrices.scaled(
                    Math.sqrt(all[0].length / eigen.values()[k]),
                    Matrices.combineRows(eigen.vectors()[k], all)))
        .toList();
  }
}
