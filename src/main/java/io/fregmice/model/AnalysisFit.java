package io.fregmice.model;

import io.fregmice.cohort.Grouping;
import io.fregmice.cohort.Structure;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.fit.Balance;
import io.fregmice.model.fit.Fit;
import io.fregmice.model.means.Averager;
import io.fregmice.model.means.Averages;
import io.fregmice.model.means.CompletedRows;
import io.fregmice.model.means.MeanResponse;
import io.fregmice.model.response.ResponseModel;
import io.fregmice.model.term.Directions;
import io.fregmice.model.term.TermBlock;
import io.fregmice.model.variance.Covariance;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.model.variance.DegreesOfFreedom;
import io.fregmice.model.variance.SmoothingAverage;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** An analysis fit, from which come its covariance, degrees of freedom and tests. */
public final class AnalysisFit {
  final Fit fit;
  private final Structure rows;
  private final Supplier<List<double[][]>> components;
  private final double[] centre;
  private final CompletedRows data;

  /**
   * Takes a fit, and the structure of the rows in its sample.
   *
   * @param components gives each block's {@link TermBlock#components}
   * @param centre what the response model took off the design's rows
   */
  AnalysisFit(
      Fit fit,
      Structure rows,
      Supplier<List<double[][]>> components,
      double[] centre,
      CompletedRows data) {
    this.fit = fit;
    this.data = data;
    this.centre = centre;
    this.rows = rows;
    this.components = components;
    int clusters = rows.outermost().map(Grouping::units).orElse(rows.subjects());
    if (rows.clustered()
        && rows.survey().isEmpty()
        && fit.layout.random().isEmpty()
        && clusters <= fit.layout.parametricColumns().length) {
      throw new InputException(
          "data.cluster",
          Words.count(clusters, "cluster")
              + " cannot support "
              + Words.count(fit.layout.parametricColumns().length, "design column"),
          "Use fewer terms, or remove data.cluster and adjust for it as a predictor.");
    }
  }

  /** Returns the coefficients alone, in the layout's order. */
  public double[] coefficients() {
    return fit.coefficients();
  }

  public Estimate estimate(FitRequest wanted, Events events) {
    Covariance conditional = new Covariance(fit, rows, wanted.covariance());
    if (wanted.covariance() == CovarianceType.ROBUST && rows.outermost().isEmpty()) {
      events.notice(
          EventCode.CROSSED_TERMS,
          "The random terms are crossed, so no units are independent, and standard errors are the"
              + " model's own.");
    }
    Estimate own =
        estimate(
            wanted,
            conditional,
            conditional.freedom(wanted.directions(), wanted.span(), events),
            events);
    FitRequest again = wanted.balanced();
    if (again == null) {
      return own.with(
          null, averages(wanted, own, directions -> conditional.freedom(directions, null, events)));
    }
    Balance balance = new Balance(fit);
    AnalysisFit refit =
        new AnalysisFit(balance.refit(events), rows, components, balance.recoded(centre), data);
    Covariance theirs = new Covariance(refit.fit, rows, again.covariance());
    Function<List<Directions>, DegreesOfFreedom> freedom =
        directions ->
            theirs.freedomOf(
                directions,
                each -> new Directions(Tabulate.rows(each.rows(), balance::recoded)),
                events);
    Estimate recoded = refit.estimate(again, theirs, freedom.apply(again.directions()), events);
    Estimate balanced =
        new Estimate(
            balance.undone(recoded.coefficients()),
            Tabulate.rows(
                Matrices.transpose(Tabulate.rows(recoded.covariance(), balance::undone)),
                balance::undone),
            recoded.freedom(),
            recoded.scores(),
            null);
    return own.with(balanced, averages(wanted, balanced, freedom));
  }

  private List<Averages> averages(
      FitRequest wanted, Estimate estimate, Function<List<Directions>, DegreesOfFreedom> freedom) {
    if (wanted.means().isEmpty()) {
      return List.of();
    }
    Averager averager =
        new Averager(
            MeanResponse.of(fit.layout, estimate.coefficients(), estimate.covariance()),
            data,
            rows,
            wanted.covariance() == CovarianceType.ROBUST && rows.outermost().isPresent(),
            freedom);
    return wanted.means().stream().map(averager::of).toList();
  }

  private Estimate estimate(
      FitRequest wanted, Covariance conditional, DegreesOfFreedom freedom, Events events) {
    double[][] covariance =
        wanted.covariance() == CovarianceType.MODEL || fit.layout.response().isCurve()
            ? conditional.at(fit.optimum)
            : SmoothingAverage.of(fit, conditional, events);
    int[] places = fit.places();
    double[][] placed = new double[fit.layout.order().size()][fit.layout.order().size()];
    for (int i = 0; i < places.length; i++) {
      for (int j = 0; j < places.length; j++) {
        placed[places[i]][places[j]] = covariance[i][j];
      }
    }
    Map<LeadingComponents, Estimate> scores = new HashMap<>();
    for (int j = 0; wanted.tests() && j < fit.layout.blocks().size(); j++) {
      scores.putAll(new ScoreFits(fit, rows).of(j, components.get().get(j), events));
    }
    Estimate estimate =
        new Estimate(
            fit.coefficients(),
            placed,
            freedom,
            scores,
            wanted.goodness()
                ? GoodnessOfFit.of(fit, rows.subjects(), conditional.dispersion(fit.optimum))
                : null);
    return fit.layout
        .responseModel()
        .extras(
            fit.sample,
            fit.optimum.solution.coefficients(),
            fit.layout.times(),
            fit.layout.baseline().count())
        .map(extras -> joined(estimate, extras, conditional))
        .orElse(estimate);
  }

  /**
   * Puts the extras after the coefficients, by the delta method, so that both are pooled as one.
   */
  private Estimate joined(Estimate estimate, ResponseModel.Extras extras, Covariance conditional) {
    int width = centre.length;
    int count = extras.values().length;
    double[] values = Arrays.copyOf(estimate.coefficients(), width + count);
    double[][] slopes = Arrays.copyOf(Matrices.diagonal(Matrices.filled(width, 1)), values.length);
    for (int g = 0; g < count; g++) {
      values[width + g] = extras.values()[g] - Matrices.dot(centre, estimate.coefficients());
      slopes[width + g] = Matrices.scaled(-1, centre);
      for (int a = 0; a < fit.kept.length; a++) {
        slopes[width + g][fit.kept[a]] += extras.slopes()[g][a];
      }
    }
    double[][] covariance =
        Matrices.multiply(
            Matrices.multiply(slopes, estimate.covariance()), Matrices.transpose(slopes));
    double[][] own = conditional.ofExtras(extras);
    for (int g = 0; g < count; g++) {
      double[] withCoefficients = new double[width];
      for (int a = 0; a < fit.kept.length; a++) {
        withCoefficients[fit.kept[a]] = own[g][a];
      }
      double[] across = Matrices.times(slopes, withCoefficients);
      for (int j = 0; j < values.length; j++) {
        covariance[width + g][j] +=
            across[j] + (j < width ? 0 : own[g][fit.kept.length + j - width]);
        covariance[j][width + g] += across[j];
      }
    }
    return new Estimate(
        values, covariance, estimate.freedom(), estimate.scores(), estimate.goodness());
  }
}
