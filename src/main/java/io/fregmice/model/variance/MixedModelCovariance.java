package io.fregmice.model.variance;

import static java.util.Objects.requireNonNull;

import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.likelihood.MixedSums;
import io.fregmice.model.random.Dependence;
import io.fregmice.model.random.RandomDesign;
import io.fregmice.model.random.RestrictedLikelihood;
import io.fregmice.model.term.Directions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a mixed model itself says of its scores' covariance, and of its degrees of freedom. */
final class MixedModelCovariance {
  /** A level's correlation along t is taken from so many of its curves. */
  private static final int CURVES = 100;

  /** The degrees of freedom are those of the mean variance at so many points. */
  private static final int POINTS = 7;

  private final Fit fit;
  private final Dependence dependence;
  private final MixedSums sums;
  private final double[] penalty;

  MixedModelCovariance(Fit fit, Dependence dependence) {
    this.fit = fit;
    this.dependence = dependence;
    sums = new MixedSums(fit.sample, dependence.design());
    penalty = Arrays.copyOf(fit.optimum.penalty, fit.kept.length);
  }

  /**
   * Returns the covariance of a curve's scores. At t it is σ²D'V⁻¹D, a sum of parts F_l'F_l for the
   * random terms and the residual. Between s and t each part is R_l(s, t) F_l(s)'F_l(t), with R_l
   * the correlation of that term's fitted curves.
   */
  double[][] ofScores(double[] coefficients) {
    RandomDesign random = dependence.design();
    FitResiduals all = new FitResiduals(fit, coefficients);
    double[][] residuals = all.at(Grid.thinned(fit.sample.counts().length, CURVES));
    double[][] effects = all.effects;
    Basis basis = fit.layout.basis();
    double[][][][] factors =
        IntStream.range(0, sums.points()).mapToObj(this::factors).toArray(double[][][][]::new);
    double[][] projector = basis.projector();
    double[][] sum = new double[coefficients.length][coefficients.length];
    for (int l = 0; l <= random.terms.size(); l++) {
      int level = l;
      for (double[] curve :
          standardised(
              l == random.terms.size()
                  ? residuals
                  : Arrays.copyOfRange(
                      effects, random.first(l, 0), random.first(l, random.terms.get(l).units())))) {
        double[][] scores =
            Tabulate.rows(
                penalty.length,
                a ->
                    Matrices.flatten(
                        Matrices.crossProduct(
                            projector, curve, Tabulate.rows(factors, there -> there[level][a]))));
        Matrices.addLowerGram(sum, scores, Matrices.filled(scores.length, 1));
      }
    }
    return Matrices.mirrorLowerInPlace(sum);
  }

  /** Returns some of these curves, with squares that sum to 1 at every point. */
  private static double[][] standardised(double[][] all) {
    double[][] curves = Matrices.rows(all, Grid.thinned(all.length, CURVES));
    double[] squares = new double[curves[0].length];
    Arrays.stream(curves).forEach(curve -> Matrices.addProduct(squares, curve, curve));
    return Tabulate.rows(
        curves,
        curve ->
            Tabulate.values(
                curve.length,
                t ->
                    squares[t] > 0
                        ? curve[t] / Math.sqrt(squares[t])
                        : 1 / Math.sqrt(curves.length)));
  }

  /**
   * Returns each F_l at a point. A term's part is the square of the standard effects of D's
   * columns.
   */
  private double[][][] factors(int t) {
    RandomDesign random = dependence.design();
    RestrictedLikelihood.Solved solved = sums.at(t, penalty).at(dependence.thetas()[t]);
    double[][] whole = Matrices.submatrix(solved.products(), Ordering.all(penalty.length));
    double[][] standard =
        Matrices.transpose(
            Tabulate.rows(
                penalty.length, a -> solved.equations().standardEffects(solved.whitened()[a])));
    List<double[][]> parts = new ArrayList<>();
    double[][] rest = Matrices.copy(whole);
    for (int l = 0; l < random.terms.size(); l++) {
      parts.add(
          Matrices.gram(
              Arrays.copyOfRange(
                  standard, random.first(l, 0), random.first(l, random.terms.get(l).units()))));
      Matrices.addScaled(rest, -1, parts.get(l));
    }
    parts.add(rest);
    // A trace of the whole keeps each factor definite, and so continuous along t.
    double[] trace = Tabulate.values(whole.length, a -> 1e-7 * Math.abs(whole[a][a]));
    return parts.stream()
        .map(part -> Cholesky.of(part, trace))
        .map(factor -> factor.isDefinite() ? factor : Cholesky.of(Matrices.diagonal(trace)))
        .map(factor -> Matrices.scaled(Math.sqrt(solved.scale()), factor.upper()))
        .toArray(double[][][]::new);
  }

  /**
   * Returns Satterthwaite's degrees of freedom, as lmerTest has them (Kuznetsova, Brockhoff and
   * Christensen 2017).
   */
  DegreesOfFreedom freedom(double overall, List<Directions> directions, @Nullable Directions span) {
    DegreesOfFreedom mean = null;
    int count = 0;
    for (int t : Grid.thinned(sums.points(), POINTS)) {
      RestrictedLikelihood likelihood = sums.at(t, penalty);
      double[][] covariance = likelihood.covariance(dependence.thetas()[t]);
      List<double[][]> errors = likelihood.errorsOfCovariance(dependence.thetas()[t]);
      Map<Directions, SandwichMoments> spreads = new HashMap<>();
      directions.forEach(
          each ->
              spreads.put(
                  each, together(Matrices.columns(each.rows(), fit.kept), covariance, errors)));
      DegreesOfFreedom own =
          new DegreesOfFreedom(
              overall,
              spreads,
              span == null || span.rows().length > Satterthwaite.MOST_DIRECTIONS
                  ? null
                  : entries(Matrices.columns(span.rows(), fit.kept), covariance, errors),
              DegreesOfFreedom.Source.MODEL);
      mean = mean == null ? own : mean.mixed(own, 1.0 / (count + 1));
      count++;
    }
    return requireNonNull(mean);
  }

  private static SandwichMoments entries(
      double[][] rows, double[][] covariance, List<double[][]> errors) {
    Function<double[][], double[]> triangle =
        square -> {
          double[][] between =
              Matrices.multiply(Matrices.multiply(rows, square), Matrices.transpose(rows));
          return IntStream.range(0, rows.length)
              .boxed()
              .flatMapToDouble(a -> Arrays.stream(between[a], 0, a + 1))
              .toArray();
        };
    return new SandwichMoments(
        triangle.apply(covariance),
        Matrices.gram(errors.stream().map(triangle).toArray(double[][]::new)),
        0);
  }

  /**
   * Several directions take the F whose mean is that of their independent squared t's (Fai and
   * Cornelius 1996).
   */
  private static SandwichMoments together(
      double[][] rows, double[][] covariance, List<double[][]> errors) {
    if (rows.length == 1) {
      return entries(rows, covariance, errors);
    }
    double[][] axes =
        Matrices.multiply(
            Eigen.of(
                    Matrices.multiply(
                        Matrices.multiply(rows, covariance), Matrices.transpose(rows)))
                .vectors(),
            rows);
    double[] dfs =
        Tabulate.values(axes, axis -> entries(new double[][] {axis}, covariance, errors).df());
    double mean = Arrays.stream(dfs).map(df -> df / (df - 2)).sum();
    return SandwichMoments.of(
        1, Arrays.stream(dfs).allMatch(df -> df > 2) ? (mean - rows.length) / mean : 1, 0);
  }
}
