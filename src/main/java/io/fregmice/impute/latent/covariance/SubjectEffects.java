package io.fregmice.impute.latent.covariance;

import io.fregmice.cohort.Resample;
import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.JointAxes;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.spline.Basis;
import io.fregmice.math.spline.BasisType;
import io.fregmice.math.spline.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a residual into the subject's part u and the visit's e, as in multilevel functional PCA
 * (Di, Crainiceanu, Caffo and Punjabi 2009). In a few smooth coordinates k, turned to be
 * uncorrelated and of variance 1, and in all that is left of the curve,
 *
 * <pre>r = u + e,  Var u = ρ_k,  Var e = 1 − ρ_k,  Cor(u, u') = φ^(visits apart).</pre>
 *
 * Each ρ_k and φ are moment estimates, from E (r − r')²/2 = 1 − ρ_k φ^(visits apart).
 */
public final class SubjectEffects {
  private static final int MOST_COORDINATES = 12;
  private static final int SUBJECTS_PER_COORDINATE = 6;
  private static final double GREATEST_SHARE = 0.995;

  private final Structure structure;
  private final SubjectSmoother smoother;
  private final double persistence;

  /**
   * Estimates all by moments, from differences between the rows of a subject. It takes over the
   * residuals, which are as large as the sample, and works in them.
   */
  public SubjectEffects(Structure structure, Grid grid, Resample resample, double[][] residuals) {
    this.structure = structure;
    double[] counts = resample.counts();
    int[][] subjects = inOrder(resample.rowIds());
    double[] centre = Matrices.meanRow(residuals, counts);
    Arrays.stream(residuals).forEach(row -> Matrices.addScaled(row, -1, centre));
    double[][] functions = Basis.of(grid, BasisType.PS, 2 * MOST_COORDINATES).functions();
    long repeated = Arrays.stream(subjects).filter(own -> own.length > 1).count();
    double[][] smooth =
        Arrays.copyOf(
            functions,
            (int)
                Math.min(
                    Math.min(functions.length, MOST_COORDINATES),
                    1 + repeated / SUBJECTS_PER_COORDINATE));
    double[][] projected = Matrices.multiply(residuals, Matrices.transpose(smooth));
    double total = Matrices.sum(counts);
    double[][] covariance =
        JointAxes.floored(Matrices.gram(projected, Matrices.scaled(1 / total, counts)), 1e-8);
    Pairs near = pairs(resample, subjects, own -> 1);
    JointAxes axes = JointAxes.of(covariance, near.variogram(projected));
    double[][] analysis = Matrices.multiply(axes.analysis(), smooth);
    double[][] synthesis =
        Matrices.multiply(Matrices.multiply(axes.analysis(), covariance), smooth);
    Matrices.addProduct(residuals, Matrices.scaled(-1, projected), smooth);
    double[][] rests = residuals;

    int size = smooth.length;
    double[] correlations = new double[size + 1];
    double restVariance =
        Matrices.dot(counts, Tabulate.values(rests, row -> Matrices.dot(row, row))) / total;
    if (near.size() > 0) {
      Arrays.setAll(
          correlations,
          k ->
              Math.max(
                  0,
                  1
                      - (k < size
                          ? axes.variances()[k]
                          : restVariance > 0 ? near.halfMeanSquare(rests) / restVariance : 1)));
    }
    persistence =
        persistence(
            near,
            pairs(resample, subjects, own -> Math.max(2, own / 2)),
            Matrices.multiply(projected, Matrices.transpose(axes.analysis())),
            correlations);
    double[] shares =
        Arrays.stream(correlations)
            .map(r -> Math.min(GREATEST_SHARE, r / Math.pow(persistence, near.gap)))
            .toArray();
    smoother = new SubjectSmoother(centre, analysis, synthesis, shares, rests, counts);
  }

  /** Returns the positions of each subject's rows, in the order of their visits. */
  private int[][] inOrder(int[] rows) {
    return Arrays.stream(structure.together(rows))
        .map(
            own ->
                Arrays.stream(own)
                    .boxed()
                    .sorted(Comparator.comparingDouble(j -> structure.times()[rows[j]]))
                    .mapToInt(j -> j)
                    .toArray())
        .toArray(int[][]::new);
  }

  /** Pairs of a subject's rows, with weights that sum to 1, and their mean distance in visits. */
  private record Pairs(int[] first, int[] second, double[] weights, double gap) {
    int size() {
      return first.length;
    }

    double[][] variogram(double[][] rows) {
      return size() == 0
          ? new double[rows[0].length][rows[0].length]
          : Matrices.gram(
              differences(rows).toArray(double[][]::new), Matrices.scaled(0.5, weights));
    }

    double halfMeanSquare(double[][] rows) {
      return Matrices.dot(
              weights, differences(rows).mapToDouble(row -> Matrices.dot(row, row)).toArray())
          / 2;
    }

    private Stream<double[]> differences(double[][] rows) {
      return IntStream.range(0, size())
          .mapToObj(p -> Matrices.difference(rows[first[p]], rows[second[p]]));
    }
  }

  /**
   * Pairs the rows that are a lag apart, which depends on how many the subject has. Rows that are
   * not numbered have no order, so they are paired in a ring, at a few lags.
   */
  private Pairs pairs(Resample resample, int[][] subjects, IntUnaryOperator lagFor) {
    int[] rows = resample.rowIds();
    List<int[]> pairs = new ArrayList<>();
    for (int[] own : subjects) {
      int lag = lagFor.applyAsInt(own.length);
      boolean numbered =
          structure.times()[rows[own[0]]] != structure.times()[rows[own[own.length - 1]]];
      for (int j = 0; j < (numbered ? own.length - lag : own.length > lag ? own.length : 0); j++) {
        pairs.add(
            new int[] {
              own[j], own[(j + lag + (numbered ? 0 : j % (own.length - lag))) % own.length]
            });
      }
    }
    double[] counts = pairs.stream().mapToDouble(pair -> resample.counts()[pair[0]]).toArray();
    double[] weights = Matrices.scaled(1 / Matrices.sum(counts), counts);
    return new Pairs(
        pairs.stream().mapToInt(pair -> pair[0]).toArray(),
        pairs.stream().mapToInt(pair -> pair[1]).toArray(),
        weights,
        Matrices.dot(
            weights,
            pairs.stream()
                .mapToDouble(
                    pair -> structure.times()[rows[pair[1]]] - structure.times()[rows[pair[0]]])
                .toArray()));
  }

  /** Finds φ from how much less alike far visits are than near ones. */
  private static double persistence(
      Pairs near, Pairs far, double[][] coordinates, double[] correlations) {
    if (far.size() == 0 || far.gap <= near.gap) {
      return 1;
    }
    double[][] variogram = far.variogram(coordinates);
    double products = 0;
    double squares = 1e-9;
    for (int k = 0; k < variogram.length; k++) {
      products += correlations[k] * (1 - variogram[k][k]);
      squares += correlations[k] * correlations[k];
    }
    // Neighbours cannot be more alike than the subject's part is to itself.
    double least =
        Math.pow(Math.max(0.01, Arrays.stream(correlations).max().orElse(0)), 1 / near.gap);
    return Math.min(
        1, Math.max(least, Math.pow(Math.max(0, products / squares), 1 / (far.gap - near.gap))));
  }

  /**
   * Returns the subject's part at each of its rows.
   *
   * @param rows one cluster's, in the order of their visits
   * @param residuals null where a row is not to be looked at
   * @param random null for the expected part, and not a draw
   */
  public double[][] given(
      int[] rows, List<double @Nullable []> residuals, @Nullable Randomness random) {
    double[] times = structure.times();
    return smoother.parts(
        Tabulate.values(
            rows.length,
            j -> j == 0 ? 1 : Math.pow(persistence, times[rows[j]] - times[rows[j - 1]])),
        residuals,
        random);
  }
}
