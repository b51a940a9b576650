package io.fregmice.impute.latent.effects;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Eigen;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.spline.Basis;
import io.fregmice.math.spline.BasisType;
import io.fregmice.math.spline.Grid;
import io.fregmice.model.random.RandomDesign;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.RandomBlock;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One stream's draws of a residual's random effects. Each leading principal component of the
 * residual curves has variances of its own (Morris and Carroll 2006), and what those leave shares
 * one set. Corrections to the regression's coefficients are drawn with the effects. So the mean is
 * that of generalised least squares, and its doubt needs no bootstrap of the units, which would
 * fail where they are few.
 */
public final class LevelEffects {
  private static final int COMPONENTS = 8;

  /** Components are found within so many splines, in so many rows. */
  private static final int SPLINES = 24;

  private static final int ENOUGH = 2_000;

  /** Gibbs sweeps over the variances before the first draw. Each later draw is one more. */
  private static final int FIRST_SWEEPS = 8;

  private final List<RandomLevel> levels;
  private final Designer designer;

  /** The design's columns whose coefficients are corrected. */
  private final int[] corrected;

  private double[][] axes = {};
  private double[][] thetas = {};

  /** A draw of Xδ + Zb. */
  public interface Drawn {
    /** Adds a multiple of it to the rows of some data. */
    double[][] addInPlace(double[][] rows, double factor, Cohort data, int[] rowIds);
  }

  /**
   * Takes the levels, and the regression whose residuals they split.
   *
   * @param corrects whether all its coefficients are corrected, and not just the intercept
   */
  public LevelEffects(List<RandomLevel> levels, Designer designer, boolean corrects) {
    this.levels = levels;
    this.designer = designer;
    corrected = corrects ? designer.layout().smoothestColumns() : new int[] {0};
  }

  /** Draws the variances again, and then the effects, given these rows. */
  public Drawn draw(
      Cohort data, int[] rowIds, Function<int[], double[][]> residuals, Randomness random) {
    int points = residuals.apply(new int[] {rowIds[0]})[0].length;
    if (axes.length == 0 || axes[0].length != points) {
      axes =
          components(residuals.apply(Ordering.pick(rowIds, Grid.thinned(rowIds.length, ENOUGH))));
      thetas = new double[Math.min(axes.length + 1, points)][0];
    }
    return draw(data, rowIds, residuals, true, random);
  }

  /** Draws the effects given other rows, at the variances last drawn. */
  public Drawn drawAgain(
      Cohort data, int[] rowIds, Function<int[], double[][]> residuals, Randomness random) {
    return draw(data, rowIds, residuals, false, random);
  }

  private Drawn draw(
      Cohort data,
      int[] rowIds,
      Function<int[], double[][]> residuals,
      boolean learns,
      Randomness random) {
    RandomDesign design =
        new RandomDesign(
            levels.stream()
                .map(
                    level ->
                        level
                            .block()
                            .term(
                                data,
                                rowIds,
                                Ordering.pick(level.units().unitOf(), rowIds),
                                level.units().units()))
                .toList());
    EffectSums sums = new EffectSums(design, fixed(data, rowIds), axes, rowIds, residuals);
    double[][] fixed = new double[sums.gram.length][axes[0].length];
    double[][] effects = new double[design.size()][axes[0].length];
    for (int k = 0; k < thetas.length; k++) {
      Stratum stratum = sums.stratum(k);
      IntFunction<double[][]> noise = sums.noise(k, random);
      boolean fresh = thetas[k].length != design.unitTheta().length;
      double[] theta = fresh ? design.unitTheta() : thetas[k];
      for (int sweep = 0; fresh && sweep < FIRST_SWEEPS; sweep++) {
        theta = stratum.nextTheta(stratum.draw(theta, noise), random);
      }
      Stratum.Draw draw = stratum.draw(theta, noise);
      thetas[k] = learns ? stratum.nextTheta(draw, random) : thetas[k];
      add(fixed, draw.fixed(), k);
      add(effects, draw.effects(), k);
    }
    return drawn(design, fixed, effects);
  }

  /** Adds a stratum's coordinates to curves. */
  private void add(double[][] curves, double[][] coordinates, int stratum) {
    if (stratum < axes.length) {
      IntStream.range(0, curves.length)
          .forEach(j -> Matrices.addScaled(curves[j], coordinates[0][j], axes[stratum]));
    } else {
      Matrices.addScaled(curves, 1, Matrices.transpose(coordinates));
    }
  }

  private Drawn drawn(RandomDesign design, double[][] fixed, double[][] effects) {
    List<double[][][]> byUnit =
        IntStream.range(0, levels.size())
            .mapToObj(
                j ->
                    IntStream.range(0, levels.get(j).units().units())
                        .mapToObj(
                            unit ->
                                design.width(j) == 0
                                    ? new double[0][]
                                    : design.unrotated(
                                        j,
                                        Arrays.copyOfRange(
                                            effects,
                                            design.first(j, unit),
                                            design.first(j, unit + 1))))
                        .toArray(double[][][]::new))
            .toList();
    return (rows, factor, data, rowIds) -> {
      if (rowIds.length > 0) {
        Matrices.addProduct(rows, Matrices.scaled(factor, fixed(data, rowIds)), fixed);
      }
      for (int j = 0; j < levels.size(); j++) {
        double[][] values = levels.get(j).block().values(data, rowIds);
        for (int i = 0; i < rows.length; i++) {
          double[][] own = byUnit.get(j)[levels.get(j).units().unitOf()[rowIds[i]]];
          for (int r = 0; r < own.length; r++) {
            Matrices.addScaled(rows[i], factor * values[i][r], own[r]);
          }
        }
      }
      return rows;
    };
  }

  /**
   * Returns X. It has the slopes' own columns too, since their effects must have a mean of zero.
   */
  private double[][] fixed(Cohort data, int[] rowIds) {
    return Matrices.sideBySide(
        Stream.concat(
                Stream.<double[][]>of(
                    Matrices.columns(designer.design(data, rowIds).matrix(), corrected)),
                levels.stream()
                    .map(RandomLevel::block)
                    .filter(RandomBlock::hasSlopes)
                    .map(block -> block.values(data, rowIds)))
            .toList());
  }

  private static double[][] components(double[][] residuals) {
    int points = residuals[0].length;
    double[][] within =
        points <= SPLINES
            ? Matrices.diagonal(Matrices.filled(points, 1))
            : Basis.of(Grid.even(0, 1, points), BasisType.PS, SPLINES).functions();
    Eigen eigen =
        Eigen.of(Matrices.gram(Tabulate.rows(residuals, row -> Matrices.times(within, row))));
    return Matrices.multiply(
        Arrays.copyOf(eigen.vectors(), Math.min(COMPONENTS, within.length)), within);
  }
}
