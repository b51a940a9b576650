package io.fregmice.predict;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Moments;
import io.fregmice.model.means.MeanResponse;
import io.fregmice.model.response.Link;
import io.fregmice.model.term.Designer;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Predicts rows one at a time, from their predictors alone. Each thread needs its own fork. */
public final class Forecaster {
  private final Training training;
  private final MeanResponse response;
  private final Designer designer;
  private final Completer completer;

  public Forecaster(Training training) {
    this(training, new Designer(training.layout(), training.sample().whole()));
  }

  Forecaster(Training training, Designer shared) {
    this.training = training;
    response = training.means(training.coefficients());
    designer = shared.fork();
    completer =
        new Completer(
            training,
            data -> {
              int[] rows = Ordering.all(data.size());
              return training.layout().response().isCurve()
                  ? Tabulate.values(
                      response.means(shared.fork(), data, rows),
                      means -> Arrays.stream(means).filter(Double::isFinite).sum())
                  : training.scores(shared.fork(), data, rows, training.coefficients());
            });
  }

  private Forecaster(Forecaster parent) {
    training = parent.training;
    response = parent.response;
    designer = parent.designer.fork();
    completer = parent.completer;
  }

  public Forecaster fork() {
    return new Forecaster(this);
  }

  public int points() {
    return response.points();
  }

  public boolean hasGap(Cohort data, int row) {
    return completer.hasGap(data, row);
  }

  /** Returns a row's mean response, averaged over its gaps. */
  public double[] mean(Cohort data, int row) {
    Cohort versions = completer.versions(data, row);
    return Matrices.meanRow(
        response.means(designer, versions, Ordering.all(versions.size())),
        Matrices.filled(versions.size(), 1));
  }

  /** Returns a row's linear predictor, averaged over its gaps. */
  public double score(Cohort data, int row) {
    Cohort versions = completer.versions(data, row);
    return Matrices.sum(
            training.scores(
                designer, versions, Ordering.all(versions.size()), training.coefficients()))
        / versions.size();
  }

  /** Returns how the training responses lie about their means, if a response has an interval. */
  public Optional<Spread> spread(double level, double df) {
    return Spread.of(
        training, (data, row) -> response.averaged(designer, data, new int[] {row}), level, df);
  }

  /**
   * Returns a row's prediction. Its variance is that of the coefficients plus that between the
   * draws of its gaps, and the interval of its mean is made on the scale of the link.
   *
   * @param critical the quantile of t
   */
  public Forecast forecast(Cohort data, int row, double critical, @Nullable Spread spread) {
    Cohort versions = completer.versions(data, row);
    MeanResponse.Averaged averaged =
        response.averaged(designer, versions, Ordering.all(versions.size()));
    Link link =
        training.layout().responseModel().ofLevels().isPresent()
            ? Link.LOGIT
            : training.layout().link();
    int points = points();
    Moments means = new Moments(points);
    Moments etas = link == Link.IDENTITY ? means : new Moments(points);
    for (double[] draw : averaged.means()) {
      means.add(draw);
      for (int g = 0; link != Link.IDENTITY && g < points; g++) {
        double eta = link.eta(draw[g]);
        etas.add(g, Double.isFinite(eta) ? eta : Double.NaN);
      }
    }
    Forecast forecast =
        new Forecast(
            Matrices.meanRow(averaged.means(), Matrices.filled(versions.size(), 1)),
            new double[points],
            new double[points],
            new double[points],
            Matrices.filled(points, Double.NaN),
            Matrices.filled(points, Double.NaN));
    for (int g = 0; g < points; g++) {
      double mean = forecast.estimates()[g];
      double fitted = averaged.variances()[g];
      double variance = fitted + between(means, g);
      double half =
          critical * Math.sqrt(fitted / Math.pow(link.weight(mean), 2) + between(etas, g));
      double one = Double.isFinite(half) ? link.mean(etas.mean(g) - half) : mean;
      double other = Double.isFinite(half) ? link.mean(etas.mean(g) + half) : mean;
      forecast.errors()[g] = Double.isNaN(mean) ? mean : Math.sqrt(variance);
      forecast.low()[g] = Math.min(mean, Math.min(one, other));
      forecast.high()[g] = Math.max(mean, Math.max(one, other));
      if (spread != null) {
        double[] ends = spread.interval(g, mean, variance);
        forecast.least()[g] = ends[0];
        forecast.most()[g] = ends[1];
      }
    }
    return forecast;
  }

  private static double between(Moments draws, int point) {
    return draws.count(point) > 1 ? draws.variance(point) : 0;
  }
}
