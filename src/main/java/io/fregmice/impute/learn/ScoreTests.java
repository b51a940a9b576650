package io.fregmice.impute.learn;

import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Tests whether columns that a model lacks explain its residuals (Rao 1948). Rows are multiplied by
 * the roots of their working weights, so that every family is least squares. Variances are robust
 * to unequal spreads and to subjects with several rows. Here a matrix is a list of columns.
 */
final class ScoreTests {
  /** A column is a combination of others if they leave less than this share of its square. */
  private static final double DEPENDENT = 1e-6;

  private final double[] roots;

  /** The levels of many units, the widest first. The units of any other each get a column. */
  private final List<Grouping> levels;

  /** Each row's subject, if they are among those; else none. */
  private final int[] subjectOf;

  private final int rows;

  /** The model's columns, orthonormal. */
  private final List<double[]> model = new ArrayList<>();

  private final double[] leverages;
  private List<double[]> residuals = List.of();

  /**
   * The outcome of a test.
   *
   * @param gain the mean square that the columns explain, beyond what chance would
   */
  record Result(double pValue, double gain) {
    static final Result NONE = new Result(1, 0);
  }

  /** Takes the model's columns, to which it adds a constant. */
  ScoreTests(List<double[]> columns, double[] weights, Structure structure) {
    roots = Arrays.stream(weights).map(Math::sqrt).toArray();
    rows = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
    leverages = new double[weights.length];
    levels =
        structure.groupings().stream()
            .filter(level -> !level.isFew())
            .sorted(Comparator.comparingInt(Grouping::units))
            .toList();
    subjectOf =
        structure.repeats() && !structure.ofSubjects().isFew() ? structure.subjectOf() : new int[0];
    add(List.of(Matrices.filled(weights.length, 1)));
    add(columns);
    for (Grouping level : structure.groupings()) {
      add(
          IntStream.range(1, level.isFew() ? level.units() : 1)
              .mapToObj(unit -> Tabulate.values(level.unitOf(), own -> own == unit ? 1 : 0))
              .toList());
    }
  }

  /**
   * Takes the scores ∂ log f/∂η to be explained. Of many, it keeps the leading principal
   * components.
   */
  ScoreTests of(List<double[]> scores, int most) {
    List<double[]> all =
        scores.stream()
            .map(
                score ->
                    apart(
                        Tabulate.values(score.length, i -> roots[i] > 0 ? score[i] / roots[i] : 0),
                        model))
            .toList();
    residuals = all.size() == 1 ? all : Features.components(all, most);
    return this;
  }

  /** Returns what the model leaves of some rows of values, where all weights are 1. */
  double[][] residualsOf(double[][] values) {
    double[][] basis = model.toArray(double[][]::new);
    return Matrices.subtractFromInPlace(
        values, Matrices.crossProduct(basis, Matrices.multiply(basis, values)));
  }

  /** Puts columns in the model. */
  void add(List<double[]> columns) {
    List<double[]> added = orthonormal(columns);
    model.addAll(added);
    added.forEach(column -> Matrices.addProduct(leverages, column, column));
    residuals = residuals.stream().map(residual -> apart(residual.clone(), added)).toList();
  }

  List<double[]> residuals() {
    return residuals;
  }

  double[] leverages() {
    return leverages;
  }

  /** Returns the rows that are left over, beyond the model's columns. */
  int spare() {
    return rows - model.size();
  }

  /** Takes from a column, in place, its parts along orthonormal ones. */
  private static double[] apart(double[] column, List<double[]> others) {
    others.forEach(other -> Matrices.addScaled(column, -Matrices.dot(column, other), other));
    return column;
  }

  private List<double[]> orthonormal(List<double[]> columns) {
    List<double[]> kept = new ArrayList<>();
    for (double[] column : columns) {
      double[] weighted = Matrices.product(roots, column);
      // The first of the model's columns is the constant, and an origin must not hide a column.
      double before =
          Matrices.dot(apart(weighted, model.subList(0, Math.min(1, model.size()))), weighted);
      double after = Matrices.dot(apart(apart(weighted, model), kept), weighted);
      if (after > DEPENDENT * before && after > 1e-20 * Matrices.dot(column, column)) {
        kept.add(Matrices.scaled(1 / Math.sqrt(after), weighted));
      }
    }
    return kept;
  }

  /**
   * Returns roughly how much centred columns explain. It ranks candidates, at no cost in the
   * model's size.
   */
  double promise(List<double[]> columns) {
    double best = 0;
    for (double[] column : columns) {
      double[] weighted = Matrices.product(roots, column);
      double square = Matrices.dot(weighted, weighted);
      double sum = 0;
      for (double[] residual : residuals) {
        sum += Math.pow(Matrices.dot(weighted, residual), 2);
      }
      best = square > 0 ? Math.max(best, sum / square) : best;
    }
    return best;
  }

  /** Tests every column on every component, by the largest statistic and by their sum. */
  Result test(List<double[]> columns) {
    List<double[]> added = orthonormal(columns);
    int freedom = spare() - added.size();
    int count = added.size() * residuals.size();
    if (count == 0 || freedom < 3) {
      return Result.NONE;
    }
    double[] inflations = leverages.clone();
    added.forEach(column -> Matrices.addProduct(inflations, column, column));
    Arrays.setAll(inflations, i -> 1 / Math.sqrt(Math.max(1 - inflations[i], 0.01)));
    List<int[]> units = added.stream().map(this::unitsOf).toList();
    double largest = 0;
    double sum = 0;
    double gain = 0;
    for (double[] residual : residuals) {
      double[] left = apart(residual.clone(), added);
      double variance = Matrices.dot(left, left) / freedom;
      double[] corrected = Matrices.product(inflations, left);
      for (int c = 0; c < added.size(); c++) {
        double[] column = added.get(c);
        int[] unitOf = units.get(c);
        double square = Math.pow(Matrices.dot(column, residual), 2);
        double robust = sumOfSquares(Matrices.product(column, corrected), unitOf);
        // Independent rows' robust variance errs low too often to be taken alone.
        double t2 = square / (unitOf.length > 0 ? robust : Math.max(robust, variance));
        double df =
            Math.max(
                1, Math.min(freedom, 1 / sumOfSquares(Matrices.product(column, column), unitOf)));
        // A squared t as the χ² of about the same tail area (Wallace 1959).
        double chiSquare = t2 > 0 ? Math.min(1e6, (df - 0.5) * Math.log1p(t2 / df)) : 0;
        largest = Math.max(largest, chiSquare);
        sum += chiSquare;
        gain += (square - variance) / rows;
      }
    }
    double byLargest = count * ChiSquaredDistribution.of(1).survivalProbability(largest);
    return new Result(
        count == 1
            ? byLargest
            : 2 * Math.min(byLargest, ChiSquaredDistribution.of(count).survivalProbability(sum)),
        gain);
  }

  /**
   * Returns the units that count as independent for a column: the widest that hold most of its
   * square.
   */
  private int[] unitsOf(double[] column) {
    return levels.stream()
        .map(Grouping::unitOf)
        .filter(
            unitOf -> {
              double[] sizes = totals(Matrices.filled(column.length, 1), unitOf);
              return sumOfSquares(
                      Tabulate.values(column.length, i -> column[i] / Math.sqrt(sizes[unitOf[i]])),
                      unitOf)
                  > 0.5;
            })
        .findFirst()
        .orElse(subjectOf);
  }

  /**
   * Returns the sum over units of the square of each one's total. With none, rows are the units.
   */
  private static double sumOfSquares(double[] values, int[] unitOf) {
    double[] totals = unitOf.length == 0 ? values : totals(values, unitOf);
    return Matrices.dot(totals, totals);
  }

  private static double[] totals(double[] values, int[] unitOf) {
    double[] totals = new double[values.length];
    for (int i = 0; i < unitOf.length; i++) {
      totals[unitOf[i]] += values[i];
    }
    return totals;
  }
}
