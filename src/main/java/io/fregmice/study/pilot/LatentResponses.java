package io.fregmice.study.pilot;

import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.probability.Seed;
import io.fregmice.math.probability.StandardNormal;
import io.fregmice.math.spline.Basis;
import io.fregmice.math.spline.BasisType;
import io.fregmice.math.spline.Grid;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Responses with the model's margins, tied by a Gaussian copula. A latent value is the sum of
 * smooth curves of its row, its subject and its outermost unit, and of noise.
 *
 * @param loadings times standard normals, they give a smooth curve of variance 1
 * @param shares of the latent variance: that of all three curves, that of the last two, and that of
 *     the last
 */
record LatentResponses(ResponseMargin margin, double[][] loadings, double[] shares)
    implements Responses {
  private static final int SPLINES = 15;
  private static final int HALVINGS = 7;

  /** The shares are tried on about so many outermost units, or else on so many values. */
  private static final double UNITS = 4_000;

  private static final double VALUES = 300_000;

  /**
   * Returns the copula under which residuals' totals vary as the pilot's do, within rows, subjects
   * and outermost units. Those totals are what the standard errors rest on.
   *
   * @param observed the pilot's responses, by imputation and row
   */
  static LatentResponses fitted(
      ResponseMargin margin, double[][][] observed, Grid grid, Structure structure) {
    Picked pilot = Picked.all(structure, observed.length, observed.length);
    double[][] residuals = residuals(margin, pilot, pilot.from(observed));
    int units = structure.outermost().orElseThrow().units();
    int times = (int) Math.ceil(Math.min(UNITS / units, VALUES / structure.size() / grid.size()));
    Picked trial = Picked.all(structure, observed.length, times);
    LatentResponses copula = new LatentResponses(margin, loadings(residuals, grid), new double[3]);
    boolean[] present = {grid.size() > 1, structure.repeats(), units < structure.subjects()};
    for (int level = 0; level < present.length; level++) {
      double low = 0;
      double high = level == 0 ? 1 : copula.shares[level - 1];
      double wanted = squaredTotals(residuals, unitsOf(pilot, level));
      for (int step = 0; present[level] && step < HALVINGS; step++) {
        copula.shares[level] = (low + high) / 2;
        boolean tooLittle =
            squaredTotals(
                    residuals(margin, trial, copula.draw(trial, new Seed(0).start())),
                    unitsOf(trial, level))
                < wanted;
        low = tooLittle ? copula.shares[level] : low;
        high = tooLittle ? high : copula.shares[level];
      }
      copula.shares[level] = present[level] ? (low + high) / 2 : level < 2 ? high : 0;
    }
    return copula;
  }

  LatentResponses with(ResponseMargin other) {
    return new LatentResponses(other, loadings, shares);
  }

  private static double[][] residuals(ResponseMargin margin, Picked picked, double[][] responses) {
    return Tabulate.rows(
        responses.length,
        j -> margin.residuals(picked.versions()[j], picked.rows()[j], responses[j]));
  }

  private static int[] unitsOf(Picked picked, int level) {
    return level == 0
        ? Ordering.all(picked.rows().length)
        : level == 1 ? picked.structure().subjectOf() : picked.copyOf();
  }

  /** Returns the sum of the units' squared totals, over the sum of the squared residuals. */
  private static double squaredTotals(double[][] residuals, int[] unitOf) {
    double[] totals = new double[residuals.length];
    IntStream.range(0, totals.length).forEach(j -> totals[unitOf[j]] += Matrices.sum(residuals[j]));
    return Matrices.dot(totals, totals)
        / Matrices.sum(Tabulate.values(residuals, row -> Matrices.dot(row, row)));
  }

  /**
   * Takes the covariance of the smoothed residuals, less the part that their noise accounts for.
   */
  private static double[][] loadings(double[][] residuals, Grid grid) {
    if (grid.size() == 1) {
      return new double[][] {{1}};
    }
    Basis basis = Basis.of(grid, BasisType.PS, SPLINES);
    Eigen eigen = Eigen.of(Matrices.gram(Matrices.multiply(residuals, basis.values())));
    double noise = eigen.values()[basis.size() - 1];
    double[][] byPoint =
        Matrices.multiply(
            basis.values(),
            Matrices.transpose(
                Tabulate.rows(
                    basis.size(),
                    k ->
                        Matrices.scaled(
                            Math.sqrt(eigen.values()[k] - noise + 1e-9), eigen.vectors()[k]))));
    return Matrices.transpose(
        Tabulate.rows(byPoint, row -> Matrices.scaled(1 / Math.sqrt(Matrices.dot(row, row)), row)));
  }

  @Override
  public double[][] draw(Picked picked, Randomness random) {
    int size = picked.rows().length;
    double[][] scores = new double[size][loadings.length];
    for (int level = 0; level < shares.length; level++) {
      double sd = Math.sqrt(shares[level] - (level + 1 < shares.length ? shares[level + 1] : 0));
      double[][] own = random.normals(size, loadings.length);
      int[] unitOf = unitsOf(picked, level);
      IntStream.range(0, size).forEach(j -> Matrices.addScaled(scores[j], sd, own[unitOf[j]]));
    }
    double[][] latent = Matrices.multiply(scores, loadings);
    Matrices.addScaled(latent, Math.sqrt(1 - shares[0]), random.normals(size, loadings[0].length));
    return Tabulate.rows(
        size,
        j ->
            margin.quantiles(
                picked.versions()[j],
                picked.rows()[j],
                Arrays.stream(latent[j])
                    .map(z -> Math.min(1 - 1e-12, StandardNormal.cdf(z)))
                    .toArray(),
                random));
  }
}
