package io.fregmice.math.spline;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Kernels;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * A spline basis in Demmler–Reinsch form: B'WB = I on the grid, and the penalty is diagonal.
 * Function 0 is the constant, function 1 the straight line unless the grid wraps around, and the
 * rest grow rougher.
 *
 * @param values B, a row per grid point
 * @param functions B', a row per function
 * @param penalty the diagonal of S
 * @param local the same functions, by the splines that they were made from
 * @param weights the diagonal of W: 1, unless the noise is uneven along the grid
 */
public record Basis(
    double[][] values, double[][] functions, double[] penalty, LocalSplines local, double[] weights)
    implements Serializable {
  /** The basis of a scalar: one unpenalised constant. */
  public static final Basis SCALAR =
      new Basis(
          new double[][] {{1}},
          new double[][] {{1}},
          new double[1],
          LocalSplines.of(new double[][] {{1}}, new double[][] {{1}}),
          new double[] {1});

  /** The number of unpenalised functions in the basis of a curve. */
  public static final int NULL_SPACE = 2;

  private static final int CACHED = 64;
  private static final Map<Key, Basis> CACHE = new ConcurrentHashMap<>();

  private record Key(Grid grid, BasisType type, int size, List<Double> weights) {}

  /** Returns the basis. It has fewer functions than asked if the grid cannot tell some apart. */
  public static Basis of(Grid grid, BasisType type, int size) {
    return of(grid, type, size, List.of());
  }

  /**
   * Returns P-splines for points of these weights, or of equal ones if there are none. The penalty
   * is weighted too, so that the smoothing is as strong at every point.
   */
  public static Basis weighted(Grid grid, int size, List<Double> weights) {
    return of(grid, BasisType.PS, size, weights);
  }

  private static Basis of(Grid grid, BasisType type, int size, List<Double> weights) {
    if (grid.size() == 1) {
      return SCALAR;
    }
    if (CACHE.size() > CACHED) {
      CACHE.clear();
    }
    // Jobs share the cache, so none may leave a native library's digits in it.
    return CACHE.computeIfAbsent(
        new Key(grid, type, Math.min(size, grid.size()), weights),
        key -> Kernels.BUILT_IN.run(() -> rotate(key)));
  }

  /**
   * Diagonalises B'B and S together. With L L' = B'B + cS, the eigenvalues μ of L⁻¹B'B L'⁻¹ give
   * penalties (1 − μ)/μ, and B'B may be singular, as it is on a grid with a wide hole.
   */
  private static Basis rotate(Key key) {
    double[] points = key.grid.unitPoints();
    Grid grid = key.grid;
    double[] weights =
        Tabulate.values(points.length, t -> key.weights.isEmpty() ? 1 : key.weights.get(t));
    int free = grid.period() > 0 ? 1 : NULL_SPACE;
    Splines splines =
        grid.period() > 0
            ? Splines.cyclic(
                Arrays.stream(grid.points()).map(t -> (t - grid.at(0)) / grid.period()).toArray(),
                key.size,
                weights)
            : key.type == BasisType.PS
                ? Splines.ps(points, key.size, weights)
                : Splines.tp(points, key.size);
    double[][] sum = Matrices.gram(splines.values(), weights);
    double[] ratios =
        IntStream.range(0, key.size)
            .filter(k -> splines.penalty()[k][k] > 0 && sum[k][k] > 0)
            .mapToDouble(k -> sum[k][k] / splines.penalty()[k][k])
            .sorted()
            .toArray();
    Matrices.addScaled(sum, ratios[ratios.length / 2], splines.penalty());
    Cholesky factor = Cholesky.of(sum);
    double[][] whitened = Tabulate.rows(splines.values(), factor::solveLower);
    Eigen eigen = Eigen.of(Matrices.gram(whitened, weights));
    int rank = (int) Arrays.stream(eigen.values()).filter(mu -> mu > 1e-11).count();

    double[][] functions =
        Matrices.multiply(Arrays.copyOf(eigen.vectors(), rank), Matrices.transpose(whitened));
    functions[0] = Matrices.filled(points.length, 1);
    functions[1] = free > 1 ? points : functions[1];
    double[] penalty = new double[rank];
    for (int k = 0; k < rank; k++) {
      // Gram–Schmidt: it makes the line orthogonal to the constant, and removes rounding elsewhere.
      for (int j = 0; j < k; j++) {
        Matrices.addScaled(
            functions[k],
            -Matrices.dot(Matrices.product(weights, functions[k]), functions[j]),
            functions[j]);
      }
      functions[k] =
          Matrices.scaled(
              1 / Math.sqrt(Matrices.dot(Matrices.product(weights, functions[k]), functions[k])),
              functions[k]);
      penalty[k] = k < free ? 0 : Math.max(1 / eigen.values()[k] - 1, 1e-15);
    }
    // A function with coefficients v has (B'B + cS) v = (1 + its penalty) B'B v.
    double[][] rotation =
        Matrices.multiply(
            Tabulate.rows(functions, function -> Matrices.product(weights, function)),
            splines.values());
    Arrays.setAll(rotation, k -> Matrices.scaled(1 + penalty[k], factor.solve(rotation[k])));
    return new Basis(
        Matrices.transpose(functions),
        functions,
        penalty,
        LocalSplines.of(splines.values(), functions, rotation),
        weights);
  }

  public boolean isWeighted() {
    return Arrays.stream(weights).anyMatch(weight -> weight != 1);
  }

  /** Returns W B: a curve times this is its coordinates. */
  public double[][] projector() {
    return isWeighted()
        ? Tabulate.rows(points(), t -> Matrices.scaled(weights[t], values[t]))
        : values;
  }

  public int size() {
    return penalty.length;
  }

  public int points() {
    return values.length;
  }

  /** Returns diag(w) B: a curve times this is its integral against each function. */
  public double[][] integrator(Grid grid) {
    double[] weights = grid.trapezoidWeights();
    return Tabulate.rows(weights.length, g -> Matrices.scaled(weights[g], values[g]));
  }
}
