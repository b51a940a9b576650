package io.fregmice.predict;

import io.fregmice.cohort.Bounds;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.infer.CriticalValues;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.NegativeBinomial;
import io.fregmice.model.means.MeanResponse;
import io.fregmice.model.response.Link;
import io.fregmice.model.term.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How responses lie about their means, as the training rows show it. */
public sealed interface Spread {
  /** With fewer rows, residuals' own quantiles are too rough, and they are taken as normal. */
  int ENOUGH = 200;

  /** Returns the ends of the interval for a response whose mean is known with this variance. */
  double[] interval(int point, double mean, double variance);

  /** Takes what gives a completed row's mean, and that mean's variance. */
  static Optional<Spread> of(
      Training training,
      BiFunction<Cohort, Integer, MeanResponse.Averaged> fitted,
      double level,
      double df) {
    Layout layout = training.layout();
    if (!layout.responseModel().hasResiduals()
        || layout.link() == Link.LOGIT
        || layout.response().type() == VariableType.BINARY) {
      return Optional.empty();
    }
    List<Cohort> versions = training.sample().completed();
    Cohort observed = training.sample().observed();
    Column response = observed.column(layout.response().name());
    int[] rows =
        Arrays.stream(response.observed()).filter(observed.structure()::isAnalysed).toArray();
    List<MeanResponse.Averaged> fits =
        Arrays.stream(rows)
            .mapToObj(row -> fitted.apply(versions.get(row % versions.size()), row))
            .toList();
    double[][] values = Matrices.rows(response.rows(), rows);
    double[][] means = Tabulate.rows(rows.length, i -> fits.get(i).means()[0]);
    double[] weights = Matrices.entries(observed.structure().weights(), rows);
    double tail = (1 - level) / 2;
    double critical = new CriticalValues(1 - level).at(df);
    return Optional.of(
        layout.link() == Link.IDENTITY
            ? Additive.of(
                values,
                means,
                Tabulate.rows(rows.length, i -> fits.get(i).variances()),
                weights,
                tail,
                critical,
                layout.response().bounds())
            : layout.response().type() == VariableType.COUNT
                ? new Counts(NegativeBinomial.dispersion(values, means, weights), tail)
                : new Relative(
                    quantiles(values, (i, t) -> values[i][t] / means[i][t], weights, tail),
                    critical));
  }

  /**
   * Returns both tails' quantiles of a function of each observed value, at the ranks of a new one.
   */
  private static double[] quantiles(
      double[][] values, ToDoubleBiFunction<Integer, Integer> of, double[] weights, double tail) {
    int points = values[0].length;
    int[] cells =
        Tabulate.where(values.length * points, j -> !Double.isNaN(values[j / points][j % points]));
    double[] all = Tabulate.values(cells, j -> of.applyAsDouble(j / points, j % points));
    int[] order = Ordering.descending(all);
    double[] passed = Tabulate.values(order, j -> weights[cells[j] / points]);
    Arrays.parallelPrefix(passed, Double::sum);
    double total = passed[passed.length - 1];
    double beyond = Math.max(0, tail - 0.5 / values.length) * total;
    return DoubleStream.of(total - beyond, beyond)
        .map(weight -> all[order[Math.min(all.length - 1, Ordering.firstNotBelow(passed, weight))]])
        .toArray();
  }

  /**
   * Residuals that are added to the mean. Each side is √((q σ)² + t² variance) long.
   *
   * @param quantiles the q of the two sides, in residual SDs
   */
  record Additive(double[] sds, double[] quantiles, double critical, Bounds bounds)
      implements Spread {
    /** A residual's mean square falls short of σ² by the variance of its fitted value. */
    static Additive of(
        double[][] values,
        double[][] means,
        double[][] variances,
        double[] weights,
        double tail,
        double critical,
        Bounds bounds) {
      int points = values[0].length;
      double[] squares =
          pointwise(values, (i, t) -> Math.pow(values[i][t] - means[i][t], 2), weights);
      double[] fitted = pointwise(values, (i, t) -> variances[i][t], weights);
      return new Additive(
          Tabulate.values(points, t -> Math.sqrt(squares[t] + fitted[t])),
          values.length < ENOUGH
              ? new double[] {-critical, critical}
              : Spread.quantiles(
                  values,
                  (i, t) ->
                      squares[t] > 0 ? (values[i][t] - means[i][t]) / Math.sqrt(squares[t]) : 0,
                  weights,
                  tail),
          critical,
          bounds);
    }

    /**
     * Returns the weighted mean at each point. It takes in its neighbours until it has enough
     * values.
     */
    private static double[] pointwise(
        double[][] values, ToDoubleBiFunction<Integer, Integer> of, double[] weights) {
      int points = values[0].length;
      double[][] sums = new double[points][3];
      for (int i = 0; i < values.length; i++) {
        for (int t = 0; t < points; t++) {
          if (!Double.isNaN(values[i][t])) {
            Matrices.addScaled(
                sums[t], 1, new double[] {1, weights[i], weights[i] * of.applyAsDouble(i, t)});
          }
        }
      }
      double enough = Math.min(30, values.length / 2.0);
      return Tabulate.values(
          points,
          t -> {
            double[] near = sums[t].clone();
            for (int reach = 1; reach < points && near[0] < enough; reach++) {
              IntStream.of(t - reach, t + reach)
                  .filter(s -> s >= 0 && s < points)
                  .forEach(s -> Matrices.addScaled(near, 1, sums[s]));
            }
            return near[2] / near[1];
          });
    }

    @Override
    public double[] interval(int point, double mean, double variance) {
      double unknown = critical * critical * variance;
      return new double[] {
        bounds.clamp(mean - Math.sqrt(Math.pow(quantiles[0] * sds[point], 2) + unknown)),
        bounds.clamp(mean + Math.sqrt(Math.pow(quantiles[1] * sds[point], 2) + unknown))
      };
    }
  }

  /** Ratios that multiply the mean. They are widened in the same way, on the log scale. */
  record Relative(double[] ratios, double critical) implements Spread {
    @Override
    public double[] interval(int point, double mean, double variance) {
      double unknown = critical * critical * Math.log1p(variance / (mean * mean));
      return new double[] {
        mean * Math.exp(-Math.sqrt(Math.pow(Math.log(ratios[0]), 2) + unknown)),
        mean * Math.exp(Math.sqrt(Math.pow(Math.log(ratios[1]), 2) + unknown))
      };
    }
  }

  /** Negative binomial counts, whose dispersion grows by what is not known of the mean. */
  record Counts(double dispersion, double tail) implements Spread {
    @Override
    public double[] interval(int point, double mean, double variance) {
      double total = dispersion + (1 + dispersion) * variance / (mean * mean);
      return new double[] {
        NegativeBinomial.quantile(tail, mean, total),
        NegativeBinomial.quantile(1 - tail, mean, total)
      };
    }
  }
}
