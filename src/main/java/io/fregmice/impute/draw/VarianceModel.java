package io.fregmice.impute.draw;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Cholesky;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * A residual SD that depends on predictors: row i has s_i = exp(v_i'γ) times the usual one, at
 * every point (Harvey 1976). γ is the gamma regression of the rows' root mean square residuals.
 */
public record VarianceModel(List<Covariate> covariates) {
  public static final VarianceModel EQUAL = new VarianceModel(List.of());

  private static final int STEPS = 12;

  /**
   * The prior precision of each γ, which holds a level that a resample hardly has near the rest.
   */
  private static final double RIDGE = 1;

  /** No row's SD is further than this factor from the typical one. */
  private static final double GREATEST_RATIO = 8;

  /** A fitted model. */
  public interface Sds {
    /** Returns s for some rows of a data set. */
    double[] of(Cohort data, int[] rowIds);
  }

  public static VarianceModel of(List<String> predictors, Cohort observed) {
    return new VarianceModel(predictors.stream().map(observed::column).map(Covariate::of).toList());
  }

  /** Returns the model of some of its predictors. */
  public VarianceModel among(Predicate<String> kept) {
    return new VarianceModel(
        covariates.stream().filter(covariate -> kept.test(covariate.name())).toList());
  }

  public boolean isEqual() {
    return covariates.isEmpty();
  }

  public boolean uses(String variable) {
    return covariates.stream().anyMatch(covariate -> covariate.name().equals(variable));
  }

  /** Returns each row's root mean square, with every point in its own SDs. NaN is passed over. */
  public static double[] sizes(double[][] residuals) {
    Moments moments = new Moments(residuals[0].length);
    Arrays.stream(residuals).forEach(moments::add);
    double[] means = moments.means();
    double[] sds = moments.sds();
    double negligible = 1e-6 * moments.typicalSd();
    return Tabulate.values(
        residuals,
        row -> {
          double sum = 0;
          int count = 0;
          for (int t = 0; t < row.length; t++) {
            if (sds[t] > negligible && !Double.isNaN(row[t])) {
              double score = (row[t] - means[t]) / sds[t];
              sum += score * score;
              count++;
            }
          }
          return Math.sqrt(sum / count);
        });
  }

  /** Fits the residuals of some rows, each of which counts so many times. */
  public Sds fit(Cohort data, int[] rowIds, double[] counts, double[][] residuals) {
    double[] all = sizes(residuals);
    int[] known = Tabulate.where(all.length, i -> Double.isFinite(all[i]));
    double[] weights = Matrices.entries(counts, known);
    double typical = Matrices.dot(weights, Matrices.entries(all, known)) / Matrices.sum(weights);
    if (!(typical > 0)) {
      return (other, some) -> Matrices.filled(some.length, 1);
    }
    double[][] design = design(data, Ordering.pick(rowIds, known));
    double[] ridge = Matrices.filled(design[0].length, RIDGE);
    Cholesky information = Cholesky.of(Matrices.gram(design, weights), ridge);
    double[] gamma = new double[ridge.length];
    for (int step = 0; step < STEPS; step++) {
      double[] logs = Matrices.times(design, gamma);
      double[] score =
          Matrices.combineRows(
              Tabulate.values(
                  known.length, i -> weights[i] * (all[known[i]] / typical / bounded(logs[i]) - 1)),
              design);
      Matrices.addScaled(score, -RIDGE, gamma);
      // Fisher's scoring overshoots where sizes are far above their fit, so steps are held to 1.
      double[] change = information.solve(score);
      double longest = Arrays.stream(Matrices.times(design, change)).map(Math::abs).max().orElse(0);
      Matrices.addScaled(gamma, 1 / Math.max(1, longest), change);
    }
    return (other, some) ->
        Arrays.stream(Matrices.times(design(other, some), gamma))
            .map(VarianceModel::bounded)
            .toArray();
  }

  private static double bounded(double log) {
    return Math.max(1 / GREATEST_RATIO, Math.min(GREATEST_RATIO, Math.exp(log)));
  }

  private double[][] design(Cohort data, int[] rowIds) {
    List<double[][]> parts = new ArrayList<>();
    parts.add(Tabulate.rows(rowIds, row -> new double[] {1}));
    for (Covariate covariate : covariates) {
      double[][] rows = data.column(covariate.name()).rows();
      parts.add(Tabulate.rows(rowIds, row -> covariate.bowed(rows[row])));
    }
    return Matrices.sideBySide(parts);
  }
}
