package io.fregmice.impute.latent;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.impute.draw.MeanCap;
import io.fregmice.impute.draw.Regressor;
import io.fregmice.impute.draw.Turn;
import io.fregmice.impute.draw.VarianceModel;
import io.fregmice.impute.latent.margin.DiscreteMargin;
import io.fregmice.impute.latent.margin.EmpiricalMargin;
import io.fregmice.impute.latent.margin.Interval;
import io.fregmice.impute.latent.margin.Margin;
import io.fregmice.impute.latent.margin.PowerMargin;
import io.fregmice.impute.latent.margin.ResidualMargin;
import io.fregmice.impute.latent.margin.Shape;
import io.fregmice.impute.latent.margin.Values;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.EventCode;
import io.fregmice.model.fit.Parameters;
import io.fregmice.model.likelihood.Sample;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A fitted margin.
 *
 * @param means each subject's fitted mean row, where the margin depends on it
 * @param sds each row's residual SD, as a multiple of the usual one; none if they are equal
 */
public record Margins(Margin margin, IntFunction<double[]> means, Moved moved, double[] sds) {
  Margins(Margin margin, IntFunction<double[]> means, Moved moved) {
    this(margin, means, moved, new double[0]);
  }

  /** Gives subjects' fitted means in other data, with something added on the link scale. */
  public interface Moved {
    double[][] of(int[] rowIds, Cohort as, double[][] deltas);
  }

  /** The subjects from whom one number is estimated. */
  private static final int ENOUGH = 5_000;

  /** The rows that stand for all in a mixture. */
  private static final int MIXED = 400;

  /** The share of the fitted means that a margin's ceiling may cut off unremarked. */
  private static final double MOST_LOST = 0.1;

  /** Beyond this, a probability would round to 0 or 1. */
  private static final double LARGEST_LOGIT = 25;

  /** The model of one variable's margin in one stream. */
  public interface Source {
    /** Fits the turn's resample, knowing the latent means of the turn before, if there was one. */
    Margins fit(Turn turn, @Nullable Means last);
  }

  Margins scaled(double[] rowSds) {
    return new Margins(margin, means, moved, rowSds);
  }

  /** Returns a row's own margin. */
  Margin of(int rowId) {
    return sds.length == 0 ? margin : margin.scaled(sds[rowId]);
  }

  /** Whether every value is its own latent value. */
  boolean isIdentity() {
    return sds.length == 0 && margin.equals(Margin.NORMAL);
  }

  private static Margins forAll(Margin margin, Variable variable) {
    double[] unused = new double[variable.grid().size()];
    return new Margins(
        margin, rowId -> unused, (rowIds, as, deltas) -> new double[rowIds.length][unused.length]);
  }

  public static Source normal(Variable variable) {
    return (turn, last) -> forAll(Margin.NORMAL, variable);
  }

  /**
   * The variable's own quantiles.
   *
   * @param seen gives the values to fit: all current ones, or only the observed ones if sparse
   */
  public static Source empirical(Shape shape, VarianceModel variance, Function<Turn, Column> seen) {
    return (turn, last) -> {
      Column column = seen.apply(turn);
      double[][] rows = Matrices.rows(column.rows(), turn.resample().rowIds());
      Values values = new Values(rows, rows, turn.resample().counts());
      return forAll(
          last == null || variance.isEqual()
              ? new EmpiricalMargin(shape, values)
              : ofMixture(shape, values, variance, turn, last),
          column.variable());
    };
  }

  /** Takes each row's latent mean and variance, over its points, from the turn before. */
  private static Margin ofMixture(
      Shape shape, Values values, VarianceModel variance, Turn turn, Means last) {
    int[] places = Grid.thinned(turn.resample().rowIds().length, MIXED);
    int[] rowIds = Ordering.pick(turn.resample().rowIds(), places);
    double[][] residuals = last.residuals().apply(rowIds);
    double[] sds =
        variance
            .fit(
                turn.current(),
                rowIds,
                Matrices.entries(turn.resample().counts(), places),
                residuals)
            .of(turn.current(), rowIds);
    double[] flat = Matrices.flatten(residuals);
    double usual = Matrices.dot(flat, flat) / values.rows()[0].length / Matrices.dot(sds, sds);
    double[][] fitted = last.of().apply(turn.current(), rowIds);
    double[] means = Tabulate.values(fitted, row -> Matrices.sum(row) / row.length);
    return usual > 0
        ? EmpiricalMargin.ofMixture(
            shape,
            values,
            means,
            Tabulate.values(
                sds.length,
                i ->
                    usual * sds[i] * sds[i]
                        + Math.max(
                            0,
                            Matrices.dot(fitted[i], fitted[i]) / fitted[i].length
                                - means[i] * means[i])))
        : new EmpiricalMargin(shape, values);
  }

  /** A power transform, whose λ follows the resamples from turn to turn unless it is fixed. */
  public static Source power(Shape shape, Column observed, boolean fixed) {
    int[] donors = observed.observed();
    double[][] some =
        Matrices.rows(observed.rows(), Ordering.pick(donors, Grid.thinned(donors.length, ENOUGH)));
    return new Source() {
      private PowerMargin margin =
          PowerMargin.of(shape, new Values(some, some, Matrices.filled(some.length, 1)));

      @Override
      public Margins fit(Turn turn, @Nullable Means last) {
        if (last != null && !fixed) {
          int[] places = Grid.thinned(turn.resample().rowIds().length, ENOUGH);
          int[] rowIds = Ordering.pick(turn.resample().rowIds(), places);
          margin =
              margin.refitted(
                  new Values(
                      Matrices.rows(turn.current().column(observed.name()).rows(), rowIds),
                      last.of().apply(turn.current(), rowIds),
                      Matrices.entries(turn.resample().counts(), places)));
        }
        return forAll(margin, observed.variable());
      }
    };
  }

  /**
   * Quantiles of the residuals from a mean, which is made right on average at each point.
   *
   * @param thin whether at some point nearly all that it sees are its own draws
   */
  public static Source residual(
      Shape shape,
      Means.Source model,
      VarianceModel variance,
      Function<Turn, Column> seen,
      boolean thin) {
    return (turn, last) -> {
      Column column = seen.apply(turn);
      int[] sampled = turn.resample().rowIds();
      double[][] rows = Matrices.rows(column.rows(), sampled);
      double[] counts = turn.resample().counts();
      Means fitted = model.fit(turn, unused -> column);
      double[][] means = fitted.of().apply(turn.current(), Ordering.all(turn.current().size()));
      double[] bias =
          Matrices.difference(
              Matrices.meanRow(rows, counts),
              Matrices.meanRow(Matrices.rows(means, sampled), counts));
      Arrays.setAll(bias, t -> Double.isNaN(bias[t]) ? 0 : bias[t]);
      Arrays.stream(means).forEach(row -> Matrices.addScaled(row, 1, bias));
      Values values = new Values(rows, Matrices.rows(means, sampled), counts);
      ResidualMargin margin = new ResidualMargin(shape, values, thin);
      double[] sds = new double[0];
      if (!variance.isEqual()) {
        sds =
            variance
                .fit(turn.current(), sampled, counts, margin.residuals(values))
                .of(turn.current(), Ordering.all(means.length));
        margin =
            new ResidualMargin(
                shape, values.withResidualsOver(Matrices.entries(sds, sampled)), thin);
      }
      if (turn.iteration() == turn.last() && margin.lostShare(means) > MOST_LOST) {
        turn.events()
            .warn(
                EventCode.CEILING,
                "Keeping the imputed curves of "
                    + column.name()
                    + " within their observed range lowered their mean by over "
                    + Math.round(100 * MOST_LOST)
                    + "%, so estimates may lean toward zero. Give its model a larger basis, or"
                    + " compare with the margin empirical in impute.models.");
      }
      return new Margins(
          margin,
          rowId -> means[rowId],
          (rowIds, as, deltas) ->
              Tabulate.rows(fitted.of().apply(as, rowIds), row -> Matrices.sum(row, bias)),
          sds);
    };
  }

  /** Intervals about the means of a binomial or Poisson regression. */
  public static Source discrete(Regressor regressor, MeanCap cap) {
    Layout layout = regressor.designer().layout();
    return (turn, last) -> {
      Sample sample = regressor.sample(turn);

      Parameters fit = regressor.fit(sample, turn);
      UnaryOperator<double[][]> meansOf =
          etas -> {
            double largest =
                layout.response().type() == VariableType.BINARY
                    ? LARGEST_LOGIT
                    : Double.POSITIVE_INFINITY;
            for (double[] row : etas) {
              Arrays.setAll(
                  row,
                  t ->
                      cap.apply(
                          layout.link().mean(Math.max(-LARGEST_LOGIT, Math.min(largest, row[t]))),
                          turn.events()));
            }
            return etas;
          };
      double[][] means =
          meansOf.apply(
              regressor.predict(fit, turn.current(), Ordering.all(turn.current().size())));
      return new Margins(
          DiscreteMargin.of(
              layout.response(),
              new Values(
                  sample.responses(),
                  Matrices.rows(means, turn.resample().rowIds()),
                  sample.counts())),
          rowId -> means[rowId],
          (rowIds, as, deltas) -> {
            double[][] etas = regressor.predict(fit, as, rowIds);
            Matrices.addScaled(etas, 1, deltas);
            return meansOf.apply(etas);
          });
    };
  }

  /** Returns the interval of each of a subject's values; null at NaN. */
  @Nullable Interval[] intervals(int rowId, double[] values) {
    double[] mean = means.apply(rowId);
    Margin own = of(rowId);
    @Nullable Interval[] intervals = new Interval[values.length];
    for (int t = 0; t < values.length; t++) {
      intervals[t] = Double.isNaN(values[t]) ? null : own.interval(t, mean[t], values[t]);
    }
    return intervals;
  }

  /** Returns a subject's known values, and elsewhere those of the latent ones. */
  double[] values(int rowId, double[] known, double[] latents) {
    double[] mean = means.apply(rowId);
    Margin own = of(rowId);
    double[] values = new double[known.length];
    for (int t = 0; t < values.length; t++) {
      values[t] = Double.isNaN(known[t]) ? own.value(t, mean[t], latents[t]) : known[t];
    }
    return values;
  }
}
