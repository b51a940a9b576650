package io.fregmice.model.response;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Ordering;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.spline.Basis;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.likelihood.Design;
import io.fregmice.model.likelihood.FollowUp;
import io.fregmice.model.likelihood.Likelihood;
import io.fregmice.model.likelihood.Newton;
import io.fregmice.model.likelihood.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Proportional hazards (Cox 1972): the cumulative hazard is Λ(time) e^η. Its mean is the chance of
 * surviving, exp(−e^η), once η includes log Λ.
 */
final class Cox implements ResponseModel {
  @Override
  public String name() {
    return "Cox";
  }

  @Override
  public Link link() {
    return Link.LOG_LOG;
  }

  @Override
  public boolean hasBaseline() {
    return true;
  }

  @Override
  public boolean hasResiduals() {
    return false;
  }

  @Override
  public Optional<String> nonlinearResponse() {
    return Optional.of("survival");
  }

  @Override
  public Optional<String> ratio() {
    return Optional.of("hazard");
  }

  @Override
  public Sample centred(Sample sample) {
    // Only differences between rows count, so a column is constant when it is zero here.
    double[][] design = sample.matrix();
    double[] mean = Matrices.meanRow(design, sample.counts());
    Arrays.setAll(
        mean,
        a ->
            Arrays.stream(design).allMatch(row -> row[a] == design[0][a]) ? design[0][a] : mean[a]);
    return sample.with(
        new Design(Tabulate.rows(design, row -> Matrices.difference(row, mean)), Map.of()));
  }

  @Override
  public double[][] gram(Sample sample) {
    // Each stratum's baseline takes up whatever is constant within it.
    int[][] strata = sample.followUp().strata();
    double[][] within = new double[sample.design().width()][sample.design().width()];
    for (int[] rows : strata.length == 1 ? new int[0][] : strata) {
      Matrices.addScaled(within, 1, centred(sample.select(rows)).gram());
    }
    return strata.length == 1 ? sample.gram() : within;
  }

  @Override
  public double informative(Sample sample) {
    return Matrices.sum(sample.status());
  }

  @Override
  public Likelihood likelihood(Sample sample, Basis basis, double[][] gram) {
    return new Newton(StratifiedLikelihood.of(sample));
  }

  @Override
  public Optional<double[][]> scores(Sample sample, double[] coefficients) {
    double[][] scores = new double[sample.counts().length][];
    for (int[] rows : sample.followUp().strata()) {
      double[][] own = RiskSets.of(sample.select(rows), coefficients).scores();
      IntStream.range(0, rows.length).forEach(i -> scores[rows[i]] = own[i]);
    }
    return Optional.of(scores);
  }

  @Override
  public Optional<Extras> extras(Sample sample, double[] coefficients, double[] times, int strata) {
    return times.length == 0
        ? Optional.empty()
        : Optional.of(Baselines.logHazards(sample, coefficients, times, strata));
  }

  @Override
  public double explained(Sample sample, double deviance) {
    return 1 - deviance / StratifiedLikelihood.of(sample).start(new double[0]).sums().deviance();
  }

  @Override
  public Density density(
      double[] times, FollowUp followUp, double[][] predictors, double[] counts) {
    // It is status × η − Λ e^η, with Breslow's Λ from all rows (Bartlett and others 2015).
    // A resample's Λ would be 0 at an event before its first, whose density would then grow
    // with η without limit.
    double[] eta = Matrices.column(predictors, 0);
    double top = Arrays.stream(eta).max().orElse(0);
    double[] hazards =
        Baselines.whileAtRisk(
            times, followUp, Arrays.stream(eta).map(own -> Math.exp(own - top)).toArray());
    return (row, own) -> followUp.status()[row] * own[0] - hazards[row] * Math.exp(own[0] - top);
  }

  @Override
  public List<String> readings(
      Formula formula, Cohort cohort, double dispersion, UnaryOperator<String> label) {
    double[] events = formula.status(cohort);
    int first = Ordering.descending(events)[0];
    String coding =
        requireNonNull(requireNonNull(formula.calls().get(formula.response())).status())
            .variables()
            .stream()
            .map(cohort::column)
            .filter(status -> status.variable().isGrouping())
            .map(
                status ->
                    " ("
                        + label.apply(status.name())
                        + " = "
                        + status.variable().label(status.scalar(first))
                        + ")")
            .collect(joining());
    String number = Words.count((long) Matrices.sum(events), cohort.structure().rowNoun());
    return List.of(
        "Coefficients are log hazard ratios of the event, which " + number + " had" + coding + ".");
  }
}
