package io.fregmice.impute.latent.covariance;

import io.fregmice.cohort.Gaps;
import io.fregmice.math.linear.BandCholesky;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.probability.Randomness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The distribution of one curve's gaps under a {@link BandedNormal}. Their precision is L (I + Y'D
 * Y) L', where L L' is their part of Q and Y' = L⁻¹ W'. With Y = R U for orthonormal rows U, the
 * middle factor is N = I + R'D R along U, and the identity across it.
 */
final class BandedHole {
  /** A row of Y that keeps less than this share of its square is a combination of the others. */
  private static final double DEPENDENT = 1e-16;

  private final BandedNormal normal;
  private final int[] points;
  private final BandCholesky factor;
  private final double[][] axes;
  private final Cholesky along;

  /** Takes the points where this row has NaN. */
  BandedHole(BandedNormal normal, double[] pattern) {
    this.normal = normal;
    int[] gaps = Gaps.listed(Gaps.in(pattern));
    points = gaps;
    int order = normal.order();
    factor =
        new BandCholesky(
            gaps.length,
            (i, j) ->
                gaps[i] - gaps[j] > order ? 0 : normal.band()[gaps[i]][order - gaps[i] + gaps[j]]);
    double[][] hats = normal.knots().rowsAt(gaps);
    List<double[]> found = new ArrayList<>();
    double[][] loadings = Matrices.zeros(hats.length, hats.length);
    for (int k = 0; k < hats.length; k++) {
      if (hats[k].length > 0) {
        double[] rest = factor.solveLower(hats[k]);
        double before = Matrices.dot(rest, rest);
        for (int j = 0; j < found.size(); j++) {
          loadings[j][k] = Matrices.dot(rest, found.get(j));
          Matrices.addScaled(rest, -loadings[j][k], found.get(j));
        }
        double left = Matrices.dot(rest, rest);
        if (left > DEPENDENT * before) {
          loadings[found.size()][k] = Math.sqrt(left);
          found.add(Matrices.scaled(1 / Math.sqrt(left), rest));
        }
      }
    }
    axes = found.toArray(double[][]::new);
    double[][] used = Arrays.copyOf(loadings, axes.length);
    along =
        Cholesky.of(
            axes.length == 0
                ? axes
                : Matrices.multiply(
                    Matrices.multiply(used, normal.excess()), Matrices.transpose(used)),
            Matrices.filled(axes.length, 1 + 1e-9));
  }

  /** Returns the expected residuals at the gaps, −P_mm⁻¹ P_mo r_o, given the others. */
  double[] mean(double[] known, double[] centre) {
    double[] r = normal.standardised(known, centre);
    double[] smooth = Matrices.combineRows(normal.knots().coordinates(r), normal.excess());
    double[] pull = new double[points.length];
    for (int j = 0; j < pull.length; j++) {
      double near = isDeep(j) ? 0 : normal.bandTimes(points[j], r);
      pull[j] = -near - normal.knots().at(points[j], smooth);
    }
    return spread(factor.solveLower(pull), along::solve);
  }

  /** Whether all points within a band's reach of this one of the gaps are gaps too. */
  private boolean isDeep(int j) {
    int order = normal.order();
    return j >= order
        && j + order < points.length
        && points[j + order] - points[j - order] == 2 * order;
  }

  double[] noise(Randomness random) {
    return spread(random.normals(points.length), along::solveUpper);
  }

  double[] covarianceTimes(double[] vector) {
    return spread(
        factor.solveLower(Matrices.entries(Matrices.product(vector, normal.sds()), points)),
        along::solve);
  }

  /** Maps a vector's part along U, applies L'⁻¹, and returns a whole row in the curve's units. */
  private double[] spread(double[] whitened, UnaryOperator<double[]> map) {
    if (axes.length > 0) {
      double[] part = Matrices.times(axes, whitened);
      Matrices.addScaled(
          whitened, 1, Matrices.combineRows(Matrices.difference(map.apply(part), part), axes));
    }
    double[] standardised = factor.solveUpper(whitened);
    double[] row = new double[normal.sds().length];
    for (int j = 0; j < points.length; j++) {
      row[points[j]] = normal.sds()[points[j]] * standardised[j];
    }
    return row;
  }
}
