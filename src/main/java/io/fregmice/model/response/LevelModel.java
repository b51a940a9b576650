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
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A scalar with K levels, whose probabilities follow from K − 1 linear predictors. Each has its own
 * columns of the design.
 */
public abstract class LevelModel implements ResponseModel {
  /**
   * A block's place in the model.
   *
   * @param equation the linear predictor that it is part of
   * @param reading what each equation's coefficient of that term counts for in the one reported
   */
  public record Place(String name, int equation, double[] reading) implements Serializable {}

  /** Returns the places of a formula's block, given whether it is the intercept. */
  public abstract List<Place> places(String block, boolean intercept, List<String> levels);

  /** Whether the formula's offsets, or its lack of an intercept, have a meaning. */
  public abstract boolean isOrdered();

  /** Returns log P(y = level); NaN where there is no such probability. */
  public abstract double logProbability(int level, double[] eta);

  /** Returns its derivatives by η. */
  public abstract double[] score(int level, double[] eta);

  /** Returns the negative of its second derivatives. */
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
  public Optional<LevelModel> ofLevels() {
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
          "Remove that from variables."
              + variable.name()
              + ".levels, or merge it with another level.");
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
