package io.fregmice.study.pilot;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.NegativeBinomial;
import io.fregmice.math.probability.Randomness;
import io.fregmice.model.response.Link;
import io.fregmice.model.term.Layout;
import io.fregmice.predict.Training;
import java.io.Serializable;
import java.util.Arrays;

/** The distribution of one of a pilot's rows' responses under the model. */
interface ResponseMargin extends Serializable {
  /** Returns the response that has these probabilities below it, one for each point. */
  double[] quantiles(int version, int row, double[] probabilities, Randomness random);

  /** Returns how a response differs from what is expected, at each point. */
  double[] residuals(int version, int row, double[] response);

  /** Returns the margins of a response that has these means, given those that were fitted. */
  static ResponseMargin of(Training training, double[][][] fitted, double[][][] means) {
    Layout layout = training.layout();
    if (layout.responseModel().ofLevels().isPresent()) {
      return new OfLevels(means);
    } else if (layout.link() == Link.LOGIT || layout.response().type() == VariableType.BINARY) {
      return new Binary(means, layout.response());
    }
    Cohort data = training.sample().completed().get(0);
    double[][] values = data.column(layout.response().name()).rows();
    if (layout.response().type() == VariableType.COUNT) {
      return new Counts(
          means, NegativeBinomial.dispersion(values, fitted[0], data.structure().weights()));
    }
    double[] all =
        Matrices.flatten(
            Tabulate.rows(
                values.length,
                i -> Tabulate.values(values[i].length, t -> values[i][t] / fitted[0][i][t])));
    Arrays.sort(all);
    return new Ratios(means, Matrices.scaled(all.length / Matrices.sum(all), all));
  }

  /** Zeros and ones, in the variable's own coding. */
  record Binary(double[][][] means, Variable variable) implements ResponseMargin {
    @Override
    public double[] quantiles(int version, int row, double[] probabilities, Randomness random) {
      return Tabulate.values(
          probabilities.length,
          t -> variable.outcome(probabilities[t] > 1 - means[version][row][t]));
    }

    @Override
    public double[] residuals(int version, int row, double[] response) {
      return Tabulate.values(
          response.length, t -> variable.proportion(response[t]) - means[version][row][t]);
    }
  }

  /** One of several levels, each with its chance. */
  record OfLevels(double[][][] chances) implements ResponseMargin {
    @Override
    public double[] quantiles(int version, int row, double[] probabilities, Randomness random) {
      double[] below = chances[version][row].clone();
      Arrays.parallelPrefix(below, Double::sum);
      return new double[] {
        Math.min(below.length - 1, Ordering.firstNotBelow(below, probabilities[0]))
      };
    }

    @Override
    public double[] residuals(int version, int row, double[] response) {
      double[] own = chances[version][row];
      return new double[] {
        response[0] - Matrices.dot(own, Tabulate.values(own.length, level -> level))
      };
    }
  }

  /** Negative binomial counts. */
  record Counts(double[][][] means, double dispersion) implements ResponseMargin {
    @Override
    public double[] quantiles(int version, int row, double[] probabilities, Randomness random) {
      return Tabulate.values(
          probabilities.length,
          t -> NegativeBinomial.quantile(probabilities[t], means[version][row][t], dispersion));
    }

    @Override
    public double[] residuals(int version, int row, double[] response) {
      return Matrices.difference(response, means[version][row]);
    }
  }

  /** The mean times one of the pilot's ratios of value to mean, which are sorted and average 1. */
  record Ratios(double[][][] means, double[] ratios) implements ResponseMargin {
    @Override
    public double[] quantiles(int version, int row, double[] probabilities, Randomness random) {
      return Tabulate.values(
          probabilities.length,
          t ->
              means[version][row][t]
                  * ratios[Math.min(ratios.length - 1, (int) (probabilities[t] * ratios.length))]);
    }

    @Override
    public double[] residuals(int version, int row, double[] response) {
      return Matrices.difference(response, means[version][row]);
    }
  }
}
