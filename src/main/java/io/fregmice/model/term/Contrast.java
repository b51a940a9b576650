package io.fregmice.model.term;

import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.likelihood.CoefficientOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Linear functions a'b of the coefficients, with a = w ⊗ B_t for each row w of weights and each
 * grid point t. Values run over t within a row. Coefficients, surfaces and fitted means are all of
 * this form.
 *
 * @param columns the design columns that have weight
 * @param weights a row for each s of a predictor curve, else one row
 * @param functions B, a row per grid point of the response
 * @param along for a column whose weight varies with t, the factor at each point
 */
public record Contrast(
    CoefficientOrder order,
    int[] columns,
    double[][] weights,
    double[][] functions,
    Map<Integer, double[]> along) {
  /** The degrees of freedom along a predictor's grid are found at so many points. */
  private static final int DF_ROWS = 8;

  public Contrast(CoefficientOrder order, int[] columns, double[][] weights, double[][] functions) {
    this(order, columns, weights, functions, Map.of());
  }

  public Contrast along(Map<Integer, double[]> factors) {
    return new Contrast(order, columns, weights, functions, factors);
  }

  private double factor(int place, int t) {
    double[] factors = along.get(columns[place]);
    return factors == null ? 1 : factors[t];
  }

  /** Returns new rows of weights, as they are at a point of the response's grid. */
  public double[][] weightsAt(int t) {
    double[] factors = Tabulate.values(columns.length, a -> factor(a, t));
    return Tabulate.rows(weights, row -> Matrices.product(row, factors));
  }

  /** Returns the contrast for one row of weights over all design columns. */
  public static Contrast ofRow(Layout layout, double[] row) {
    int[] columns = Tabulate.where(row.length, a -> a == 0 || row[a] != 0);
    return new Contrast(
        layout.order(),
        columns,
        new double[][] {Matrices.entries(row, columns)},
        layout.basis().values(),
        layout.varying());
  }

  /**
   * Returns η for a design row: along the response's grid, or with a stratum's baseline at each of
   * its times.
   */
  public static Contrast ofMean(Layout layout, double[] row, int stratum) {
    int times = layout.times().length;
    int size = row.length + times * layout.baseline().count();
    double[][] weights = new double[times][];
    for (int g = 0; g < times; g++) {
      weights[g] = Arrays.copyOf(row, size);
      weights[g][row.length + stratum * times + g] = 1;
    }
    return times == 0
        ? ofRow(layout, row)
        : new Contrast(
            new CoefficientOrder(size, 1), Ordering.all(size), weights, layout.basis().values());
  }

  /** Returns a row for each block: its part in the mean response, with any curve at its mean. */
  public static Contrast ofBlocks(Layout layout) {
    return new Contrast(
        layout.order(),
        IntStream.range(0, layout.width()).toArray(),
        layout.blocks().stream()
            .map(
                own ->
                    layout.row(
                        block ->
                            block.equals(own) ? block.atMeanCurves() : new double[block.width()]))
            .toArray(double[][]::new),
        layout.basis().values(),
        layout.varying());
  }

  /** Returns the rows of several contrasts on one grid, one below another. */
  public static Contrast stacked(List<Contrast> contrasts) {
    int[] columns =
        contrasts.stream()
            .flatMapToInt(each -> Arrays.stream(each.columns))
            .distinct()
            .sorted()
            .toArray();
    double[][] rows =
        contrasts.stream()
            .flatMap(each -> Arrays.stream(each.weights).map(each::widened))
            .toArray(double[][]::new);
    Contrast first = contrasts.get(0);
    return new Contrast(first.order, columns, Matrices.columns(rows, columns), first.functions);
  }

  /**
   * Returns the directions whose degrees of freedom a test of several contrasts needs: for numbers
   * all at once, and for functions one by one.
   */
  public static List<Directions> testedTogether(List<Contrast> contrasts) {
    return contrasts.get(0).order.functions() > 1
        ? contrasts.stream().flatMap(contrast -> contrast.directions().stream()).toList()
        : List.of(jointly(contrasts));
  }

  /** Returns the rows of several contrasts of one row each, for a test of all at once. */
  public static Directions jointly(List<Contrast> contrasts) {
    return new Directions(
        contrasts.stream()
            .map(contrast -> contrast.widened(contrast.weights[0]))
            .toArray(double[][]::new));
  }

  /** Returns the directions that decide its degrees of freedom: its row, or a few of its rows. */
  public List<Directions> directions() {
    return Arrays.stream(Grid.thinned(weights.length, DF_ROWS))
        .mapToObj(s -> new Directions(new double[][] {widened(weights[s])}))
        .toList();
  }

  private double[] widened(double[] row) {
    double[] all = new double[order.columns()];
    for (int a = 0; a < columns.length; a++) {
      all[columns[a]] = row[a];
    }
    return all;
  }

  /** Returns the same functions, where each row has coefficients of its own. */
  public Contrast ofRows() {
    int rows = weights.length;
    return new Contrast(
        new CoefficientOrder(rows, order.functions()),
        Ordering.all(rows),
        Matrices.diagonal(Matrices.filled(rows, 1)),
        functions);
  }

  /** Returns the matrix that takes its {@link #coefficients} to those of {@link #ofRows}. */
  public double[][] toRows() {
    CoefficientOrder own = new CoefficientOrder(weights.length, order.functions());
    double[][] map = Matrices.zeros(own.size(), columns.length * own.functions());
    for (int i = 0; i < map.length; i++) {
      for (int a = 0; a < columns.length; a++) {
        map[i][a * own.functions() + own.function(i)] = weights[own.column(i)][a];
      }
    }
    return map;
  }

  /** Returns the weighted sum of a function's points, as a contrast of one point. */
  public Contrast combined(double[] shares) {
    return weights.length > 1
        ? new Contrast(
            order, columns, new double[][] {Matrices.combineRows(shares, weights)}, functions)
        : new Contrast(
            order, columns, weights, new double[][] {Matrices.combineRows(shares, functions)});
  }

  public int size() {
    return weights.length * functions.length;
  }

  /** Returns the places of the coefficients that it depends on. */
  public int[] coefficients() {
    return order.byColumn(columns);
  }

  /** Returns a'b at each point. */
  public double[] values(double[] all) {
    return Matrices.flatten(
        evaluate(Matrices.entries(all, coefficients()), Matrices.transpose(functions)));
  }

  /** Returns a'b, a row per row of weights, from its own coefficients alone and B'. */
  public double[][] evaluate(double[] own, double[][] transposed) {
    int count = transposed.length;
    double[][] byColumn =
        Tabulate.rows(columns.length, a -> Arrays.copyOfRange(own, a * count, (a + 1) * count));
    if (along.isEmpty()) {
      return Matrices.multiply(Matrices.multiply(weights, byColumn), transposed);
    }
    double[][] values = Matrices.multiply(byColumn, transposed);
    IntStream.range(0, values.length)
        .forEach(a -> Arrays.setAll(values[a], t -> values[a][t] * factor(a, t)));
    return Matrices.multiply(weights, values);
  }

  /** Returns a'Va at each point. */
  public double[] variances(double[][] covariance) {
    double[] variances = new double[size()];
    double[][][] atPoints = pointwise(covariance);
    for (int t = 0; t < functions.length; t++) {
      for (int s = 0; s < weights.length; s++) {
        variances[s * functions.length + t] =
            Math.max(0, Matrices.dot(weights[s], Matrices.combineRows(weights[s], atPoints[t])));
      }
    }
    return variances;
  }

  /** Returns, for each t, the covariance between its rows. */
  public double[][][] betweenRows(double[][] covariance) {
    double[][] transposed = Matrices.transpose(weights);
    return Arrays.stream(pointwise(covariance))
        .map(atPoint -> Matrices.multiply(Matrices.multiply(weights, atPoint), transposed))
        .toArray(double[][][]::new);
  }

  /** Returns, for each t, the covariance between the columns' coefficient functions at t. */
  public double[][][] pointwise(double[][] covariance) {
    double[][] transposed = Matrices.transpose(functions);
    double[][][] atPoints = new double[functions.length][][];
    Arrays.setAll(atPoints, t -> Matrices.zeros(columns.length, columns.length));
    for (int a = 0; a < columns.length; a++) {
      double[][] rows = Matrices.rows(covariance, order.byColumn(columns[a]));
      for (int c = 0; c <= a; c++) {
        double[] between =
            quadraticForms(Matrices.columns(rows, order.byColumn(columns[c])), transposed);
        for (int t = 0; t < between.length; t++) {
          atPoints[t][a][c] =
              along.isEmpty() ? between[t] : between[t] * factor(a, t) * factor(c, t);
          atPoints[t][c][a] = atPoints[t][a][c];
        }
      }
    }
    return atPoints;
  }

  /** Returns B_t' V B_t at each t, given B'. */
  private static double[] quadraticForms(double[][] block, double[][] transposed) {
    double[][] half = Matrices.multiply(block, transposed);
    double[] forms = new double[half[0].length];
    for (int k = 0; k < half.length; k++) {
      Matrices.addProduct(forms, transposed[k], half[k]);
    }
    return forms;
  }

  /** Returns the contrast on at most so many of its rows, and of the response's points. */
  public Contrast thinned(int rows, int points) {
    Map<Integer, double[]> fewer = new HashMap<>(along);
    fewer.replaceAll(
        (column, factors) -> Matrices.entries(factors, Grid.thinned(factors.length, points)));
    return new Contrast(
        order,
        columns,
        Matrices.rows(weights, Grid.thinned(weights.length, rows)),
        Matrices.rows(functions, Grid.thinned(functions.length, points)),
        fewer);
  }
}
