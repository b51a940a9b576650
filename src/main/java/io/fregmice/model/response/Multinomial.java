package io.fregmice.model.response;

import io.fregmice.cohort.Cohort;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.formula.Formula;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** log(P(y = k)/P(y = 0)) = x'β_k, for each level k after the first (Agresti 2013, chapter 8). */
final class Multinomial extends LevelModel {
  @Override
  public boolean isOrdered() {
    return false;
  }

  @Override
  public List<Place> places(String block, boolean intercept, List<String> levels) {
    int count = levels.size() - 1;
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                new Place(
                    levels.get(k + 1) + ":" + block,
                    k,
                    Tabulate.values(count, e -> e == k ? 1 : 0)))
        .toList();
  }

  private static double logit(int level, double[] eta) {
    return level == 0 ? 0 : eta[level - 1];
  }

  private static double logTotal(double[] eta) {
    double top = 0;
    for (double own : eta) {
      top = Math.max(top, own);
    }
    double sum = Math.exp(-top);
    for (double own : eta) {
      sum += Math.exp(own - top);
    }
    return top + Math.log(sum);
  }

  /** Returns the probabilities of all levels but the first. */
  private static double[] others(double[] eta) {
    double log = logTotal(eta);
    return Tabulate.values(eta.length, e -> Math.exp(eta[e] - log));
  }

  @Override
  public double logProbability(int level, double[] eta) {
    return logit(level, eta) - logTotal(eta);
  }

  @Override
  public double[] score(int level, double[] eta) {
    double[] chances = others(eta);
    return Tabulate.values(eta.length, e -> (e + 1 == level ? 1 : 0) - chances[e]);
  }

  @Override
  double[][] information(int level, double[] eta) {
    double[] chances = others(eta);
    return Tabulate.rows(
        eta.length,
        e -> Tabulate.values(eta.length, f -> chances[e] * ((e == f ? 1 : 0) - chances[f])));
  }

  @Override
  double[] eta(double[] totals) {
    return Tabulate.values(totals.length - 1, e -> Math.log(totals[e + 1] / totals[0]));
  }

  @Override
  double margin(int level, double[] eta) {
    return IntStream.rangeClosed(0, eta.length)
        .filter(other -> other != level)
        .mapToDouble(other -> logit(level, eta) - logit(other, eta))
        .min()
        .orElseThrow();
  }

  @Override
  public List<String> readings(
      Formula formula, Cohort cohort, double dispersion, UnaryOperator<String> label) {
    return List.of(
        "Coefficients are log odds of each level of "
            + label.apply(formula.response())
            + " against "
            + cohort.variable(formula.response()).label(0)
            + ".");
  }
}
