package io.fregmice.model.response;

import io.fregmice.cohort.Column;
import io.fregmice.cohort.Variable;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.spline.Basis;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.likelihood.FollowUp;
import io.fregmice.model.likelihood.Likelihood;
import io.fregmice.model.likelihood.Newton;
import io.fregmice.model.likelihood.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A model of a scalar with three levels or more. */
abstract class LevelModel implements ResponseModel, LevelEquations {
  /** Returns the negative second derivatives of a level's log probability by η. */
  abstract double[][] information(int level, double[] eta);

  /** Returns the η that gives the levels probabilities in proportion to these totals. */
  abstract double[] eta(double[] totals);

  /** Returns the least of the linear functions of η that a level gains by, each without limit. */
  abstract double margin(int level, double[] eta);

  @Override
  public Link link() {
    return Link.LOGIT;
  }

  @Override
  public Optional<LevelEquations> ofLevels() {
    return Optional.of(this);
  }

  @Override
  public boolean hasResiduals() {
    return false;
  }

  @Override
  public Optional<String> nonlinearResponse() {
    return Optional.of("a response with levels");
  }

  @Override
  public Optional<String> ratio() {
    return Optional.of("odds");
  }

  @Override
  public void check(Column response) {
    Variable variable = response.variable();
    if (variable.levels().size() <= 2) {
      throw unsuited(
          response,
          "It needs a scalar with three levels or more. Set variables."
              + variable.name()
              + ".type and levels, or remove the key.");
    }
    double[] seen = response.distinct();
    List<String> absent =
        IntStream.range(0, variable.levels().size())
            .filter(level -> Arrays.binarySearch(seen, level) < 0)
            .mapToObj(variable::label)
            .toList();
    if (!absent.isEmpty()) {
      throw new InputException(
          "analysis.formula",
          "no analysed row has " + variable.name() + " = " + Words.list(absent),
          "Merge it with another level, or leave out its rows with data.subset in place of"
              + " analysis.subset.");
    }
  }

  /** A sample that lacks a level cannot inform that level's coefficients. */
  @Override
  public double informative(Sample sample) {
    return Arrays.stream(LevelLikelihood.totals(sample)).allMatch(total -> total > 0)
        ? sample.counts().length
        : 0;
  }

  @Override
  public Likelihood likelihood(Sample sample, Basis basis, double[][] gram) {
    return new Newton(new LevelLikelihood(this, sample));
  }

  @Override
  public Optional<double[][]> scores(Sample sample, double[] coefficients) {
    return Optional.of(new LevelLikelihood(this, sample).scores(coefficients));
  }

  @Override
  public double explained(Sample sample, double deviance) {
    double total = Matrices.sum(sample.weights());
    return 1
        - deviance
            / Arrays.stream(LevelLikelihood.totals(sample))
                .map(own -> own > 0 ? -2 * own * Math.log(own / total) : 0)
                .sum();
  }

  @Override
  public Density density(double[] responses, FollowUp followUp, double[][] eta, double[] counts) {
    return (row, own) -> logProbability((int) responses[row], own);
  }
}
