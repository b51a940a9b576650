package io.fregmice.model.variance;

import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.random.Dependence;
import io.fregmice.model.random.RandomDesign;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * CR2 for a mixed model (Pustejovsky and Tipton 2018). A few rows with the same D'V⁻¹D stand in for
 * each cluster's, so the work is linear in the rows. A curve takes its mean V along t.
 *
 * @param design the corrected one, which takes V⁻¹(y − μ) to scores
 */
record MixedLeverage(Leverage leverage, double[][] design) {
  /** A scalar's correction is the symmetric one while no cluster has more effects and columns. */
  private static final int MOST_DIMENSIONS = 250;

  private static final double DEPENDENT = 1e-16;

  /**
   * A cluster in the eigenvectors of its V, as far as its effects and its design reach.
   *
   * @param axes those vectors, each over the cluster's rows
   */
  private record Reduced(double[][] axes, double[] variances, double[][] whitened) {}

  static MixedLeverage of(Fit fit, Dependence dependence, int[][] members) {
    double[] theta = dependence.typicalTheta();
    RandomDesign random = dependence.design();
    boolean small =
        Arrays.stream(members)
            .allMatch(own -> effects(random, own).length + fit.kept.length <= MOST_DIMENSIONS);
    return small && !fit.layout.response().isCurve()
        ? symmetric(fit, random, theta, members)
        : whitened(fit, random, theta, members);
  }

  private static Leverage leverage(Fit fit, List<double[][]> standIns) {
    double[][] rows = standIns.stream().flatMap(Arrays::stream).toArray(double[][]::new);
    int[][] members = new int[standIns.size()][];
    for (int g = 0, first = 0; g < members.length; first += members[g++].length) {
      members[g] = IntStream.range(first, first + standIns.get(g).length).toArray();
    }
    return new Leverage(fit, rows, Matrices.filled(rows.length, 1), members);
  }

  /** Corrects the whitened rows as independent ones, which is unbiased too. */
  private static MixedLeverage whitened(
      Fit fit, RandomDesign random, double[] theta, int[][] members) {
    double[][] rows = fit.sample.matrix();
    double[][] solved =
        new Dependence(random, Tabulate.rows(fit.kept.length, a -> theta))
            .conditionalInPlace(Matrices.copy(rows));
    Leverage leverage =
        leverage(
            fit,
            Arrays.stream(members)
                .map(
                    own ->
                        Eigen.of(
                                Matrices.mirrorLowerInPlace(
                                    Matrices.crossProduct(
                                        Matrices.rows(rows, own), Matrices.rows(solved, own))))
                            .loadings(fit.kept.length))
                .toList());
    double[][] design = new double[rows.length][];
    for (int g = 0; g < members.length; g++) {
      place(design, members[g], leverage.corrected(g, Matrices.rows(rows, members[g])));
    }
    return new MixedLeverage(leverage, design);
  }

  private static MixedLeverage symmetric(
      Fit fit, RandomDesign random, double[] theta, int[][] members) {
    double[][][] triangles = random.triangles(theta);
    List<Reduced> clusters =
        Arrays.stream(members)
            .map(
                own ->
                    reduced(
                        Matrices.rows(fit.sample.matrix(), own), loadings(random, triangles, own)))
            .toList();
    Leverage leverage = leverage(fit, clusters.stream().map(Reduced::whitened).toList());
    double[][] design = new double[fit.sample.counts().length][];
    for (int g = 0; g < members.length; g++) {
      Reduced cluster = clusters.get(g);
      leverage.symmetrise(g, cluster.variances);
      place(
          design,
          members[g],
          Matrices.crossProduct(
              cluster.axes,
              Arrays.stream(cluster.variances).map(Math::sqrt).toArray(),
              Matrices.rows(leverage.design, leverage.members[g])));
    }
    return new MixedLeverage(leverage, design);
  }

  private static void place(double[][] all, int[] places, double[][] rows) {
    IntStream.range(0, places.length).forEach(r -> all[places[r]] = rows[r]);
  }

  /** Returns the effects that some rows have, in order. */
  private static int[] effects(RandomDesign random, int[] rows) {
    return IntStream.range(0, random.terms.size())
        .flatMap(
            j ->
                Arrays.stream(rows)
                    .map(row -> random.terms.get(j).unitOf()[row])
                    .distinct()
                    .flatMap(
                        unit -> IntStream.range(random.first(j, unit), random.first(j, unit + 1))))
        .sorted()
        .toArray();
  }

  /** Returns the columns of ZΛ in some rows, a row for each. */
  private static double[][] loadings(RandomDesign random, double[][][] triangles, int[] rows) {
    int[] effects = effects(random, rows);
    double[][] columns = new double[effects.length][rows.length];
    for (int j = 0; j < triangles.length; j++) {
      for (int i = 0; i < rows.length; i++) {
        int first =
            Arrays.binarySearch(effects, random.first(j, random.terms.get(j).unitOf()[rows[i]]));
        double[] own = Matrices.combineRows(random.values(j, rows[i]), triangles[j]);
        for (int r = 0; r < own.length; r++) {
          columns[first + r][i] = own[r];
        }
      }
    }
    return columns;
  }

  private static Reduced reduced(double[][] design, double[][] loadings) {
    List<double[]> span = new ArrayList<>();
    // The constant keeps the span from being empty.
    for (double[] column :
        Stream.of(
                new double[][] {Matrices.filled(design.length, 1)},
                loadings,
                Matrices.transpose(design))
            .flatMap(Arrays::stream)
            .toList()) {
      double[] left = column.clone();
      for (int pass = 0; pass < 2; pass++) {
        span.forEach(axis -> Matrices.addScaled(left, -Matrices.dot(left, axis), axis));
      }
      if (Matrices.dot(left, left) > DEPENDENT * Matrices.dot(column, column)) {
        span.add(Matrices.scaled(1 / Math.sqrt(Matrices.dot(left, left)), left));
      }
    }
    double[][] basis = span.toArray(double[][]::new);
    Eigen eigen = Eigen.of(Matrices.gram(Matrices.multiply(loadings, Matrices.transpose(basis))));
    double[] variances =
        Arrays.stream(eigen.values()).map(value -> 1 + Math.max(value, 0)).toArray();
    double[][] axes = Matrices.multiply(eigen.vectors(), basis);
    return new Reduced(
        axes,
        variances,
        Tabulate.rows(
            axes.length,
            r ->
                Matrices.scaled(
                    1 / Math.sqrt(variances[r]), Matrices.combineRows(axes[r], design))));
  }
}
