package io.fregmice.model.means;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.likelihood.Design;
import io.fregmice.model.likelihood.KroneckerDesign;
import io.fregmice.model.response.LevelEquations;
import io.fregmice.model.response.Link;
import io.fregmice.model.term.Contrast;
import io.fregmice.model.term.Designer;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A fitted model's mean response, at each of its points: a curve's grid points, the times at which
 * the chance of no event is given, or the levels of a response that has them.
 */
public abstract class MeanResponse {
  final Layout layout;
  final double[] coefficients;
  private final double[][] covariance;

  /**
   * Some rows' means.
   *
   * @param slopes takes the rows' weights, and gives at each point the derivatives of their sum
   */
  record Predicted(double[][] means, Function<double[], double[][]> slopes) {}

  /** Takes the coefficients in the layout's order with any extras, and their covariance. */
  public static MeanResponse of(Layout layout, double[] coefficients, double[][] covariance) {
    return layout
        .responseModel()
        .ofLevels()
        .<MeanResponse>map(model -> new OfLevels(layout, coefficients, covariance, model))
        .orElseGet(
            () ->
                layout.responseModel().hasBaseline()
                    ? new Survival(layout, coefficients, covariance)
                    : new Pointwise(layout, coefficients, covariance));
  }

  private MeanResponse(Layout layout, double[] coefficients, double[][] covariance) {
    this.layout = layout;
    this.coefficients = coefficients;
    this.covariance = covariance;
  }

  public abstract int points();

  /** Returns each of some rows' means. */
  public double[][] means(Designer designer, Cohort data, int[] rowIds) {
    return at(designer, data, rowIds).means;
  }

  /** Some rows' means, and at each point the variance of their average by the delta method. */
  public record Averaged(double[][] means, double[] variances) {}

  public Averaged averaged(Designer designer, Cohort data, int[] rowIds) {
    Predicted predicted = at(designer, data, rowIds);
    double[][] slopes = predicted.slopes.apply(Matrices.filled(rowIds.length, 1.0 / rowIds.length));
    return new Averaged(
        predicted.means,
        Tabulate.values(
            points(),
            g ->
                Math.max(
                    0, Matrices.dot(slopes[g], Matrices.combineRows(slopes[g], covarianceAt(g))))));
  }

  /** Returns the number of things that a mean has derivatives by. */
  int width() {
    return coefficients.length;
  }

  /** Returns their covariance at a point. */
  double[][] covarianceAt(int point) {
    return covariance;
  }

  /** Takes the rows' design, and the sum of their offsets. */
  abstract Predicted at(Design design, double[][] offsets, int[] strata);

  Predicted at(Designer designer, Cohort data, int[] rowIds) {
    double[][] offsets = designer.offsets(data, rowIds);
    double[] none = new double[layout.basis().points()];
    return at(
        designer.design(data, rowIds),
        offsets == null ? Tabulate.rows(rowIds, row -> none) : offsets,
        layout.baseline().strataOf(data, rowIds));
  }

  /** μ(t) = link⁻¹(d'β(t)), with derivatives by β(t). */
  private static final class Pointwise extends MeanResponse {
    private final double[][] functions;
    private final double[][][] covariances;

    Pointwise(Layout layout, double[] coefficients, double[][] covariance) {
      super(layout, coefficients, covariance);
      functions =
          Matrices.multiply(layout.order().matrix(coefficients), layout.basis().functions());
      covariances =
          new Contrast(
                  layout.order(),
                  Ordering.all(layout.width()),
                  new double[0][],
                  layout.basis().values())
              .pointwise(covariance);
    }

    @Override
    public int points() {
      return covariances.length;
    }

    @Override
    int width() {
      return layout.width();
    }

    @Override
    double[][] covarianceAt(int point) {
      return covariances[point];
    }

    @Override
    Predicted at(Design design, double[][] offsets, int[] strata) {
      double[][] means = design.times(functions, 0);
      if (layout.link() == Link.IDENTITY
          && layout.offsets().isEmpty()
          && design.alongGrid().isEmpty()) {
        return new Predicted(
            means,
            weights -> {
              double[] slopes = Matrices.combineRows(weights, design.matrix());
              return Tabulate.rows(points(), t -> slopes);
            });
      }
      for (int i = 0; i < means.length; i++) {
        for (int t = 0; t < means[i].length; t++) {
          means[i][t] = layout.link().mean(means[i][t] + offsets[i][t]);
        }
      }
      return new Predicted(
          means,
          weights ->
              new KroneckerDesign(design, layout.basis())
                  .byPoint(
                      Tabulate.rows(
                          means,
                          row -> Tabulate.values(row.length, t -> layout.link().weight(row[t]))),
                      weights));
    }
  }

  /** S(t) = exp(−exp(d'β + log Λ(t))), with the Λ of the row's stratum. */
  private static final class Survival extends MeanResponse {
    private final int times;

    Survival(Layout layout, double[] coefficients, double[][] covariance) {
      super(layout, coefficients, covariance);
      times = layout.times().length;
    }

    @Override
    public int points() {
      return times;
    }

    private int place(int stratum, int time) {
      return layout.width() + stratum * times + time;
    }

    @Override
    Predicted at(Design design, double[][] offsets, int[] strata) {
      double[][] eta = design.linearPredictors(Arrays.copyOf(coefficients, layout.width()));
      double[][] unbegun = Tabulate.rows(layout.baseline().count(), layout.baseline()::comparable);
      double[][] means =
          Tabulate.rows(
              eta.length,
              i ->
                  Tabulate.values(
                      times,
                      g ->
                          layout
                              .link()
                              .mean(
                                  eta[i][0]
                                      + offsets[i][0]
                                      + coefficients[place(strata[i], g)]
                                      + unbegun[strata[i]][g])));
      return new Predicted(
          means,
          weights -> {
            double[][] falls =
                Tabulate.rows(
                    means,
                    row ->
                        Tabulate.values(
                            times, g -> Double.isNaN(row[g]) ? 0 : -layout.link().weight(row[g])));
            double[][] slopes =
                Tabulate.rows(
                    Matrices.crossProduct(falls, weights, design.matrix()),
                    row -> Arrays.copyOf(row, width()));
            for (int i = 0; i < falls.length; i++) {
              for (int g = 0; g < times; g++) {
                slopes[g][place(strata[i], g)] += weights[i] * falls[i][g];
              }
            }
            return slopes;
          });
    }
  }

  /** Each level's probability p, whose derivatives by η are p times its score. */
  private static final class OfLevels extends MeanResponse {
    private final LevelEquations model;

    OfLevels(Layout layout, double[] coefficients, double[][] covariance, LevelEquations model) {
      super(layout, coefficients, covariance);
      this.model = model;
    }

    @Override
    public int points() {
      return layout.response().levels().size();
    }

    @Override
    Predicted at(Design design, double[][] offsets, int[] strata) {
      double[][] eta = design.linearPredictors(coefficients);
      IntStream.range(0, eta.length).forEach(i -> eta[i][0] += offsets[i][0]);
      double[][] means =
          Tabulate.rows(
              eta,
              row ->
                  Tabulate.values(points(), level -> Math.exp(model.logProbability(level, row))));
      return new Predicted(
          means,
          weights -> {
            double[][] slopes = new double[points()][width()];
            for (int i = 0; i < eta.length; i++) {
              for (int level = 0; level < slopes.length; level++) {
                double[] score = model.score(level, eta[i]);
                for (int a = 0; a < width(); a++) {
                  slopes[level][a] +=
                      weights[i]
                          * means[i][level]
                          * score[design.equationOf(a)]
                          * design.matrix()[i][a];
                }
              }
            }
            return slopes;
          });
    }
  }
}
