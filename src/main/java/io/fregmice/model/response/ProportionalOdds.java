package io.fregmice.model.response;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.linear.Matrices;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.model.formula.Formula;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * logit P(y ≤ k) = ζ_k − x'β (McCullagh 1980), with the signs of MASS::polr. The first linear
 * predictor is x'β − ζ_0, and the k-th after it is ζ_k − ζ_0.
 */
final class ProportionalOdds extends LevelModel {
  @Override
  public String name() {
    return "proportional odds";
  }

  @Override
  public boolean isOrdered() {
    return true;
  }

  @Override
  public void check(Column response) {
    super.check(response);
    if (response.variable().type() != VariableType.ORDINAL) {
      throw unsuited(
          response,
          "Set variables."
              + response.name()
              + ".type to ordinal, and list its levels from the lowest up.");
    }
  }

  @Override
  public List<Place> places(String block, boolean intercept, List<String> levels) {
    int count = levels.size() - 1;
    return !intercept
        ? List.of(new Place(block, 0, Tabulate.values(count, e -> e == 0 ? 1 : 0)))
        : IntStream.range(0, count)
            .mapToObj(
                k ->
                    new Place(
                        levels.get(k) + "|" + levels.get(k + 1),
                        k,
                        Tabulate.values(count, e -> e == 0 ? -1 : e == k ? 1 : 0)))
            .toList();
  }

  /** Returns logit P(y ≤ k). */
  private static double cut(int k, double[] eta) {
    return k < 0
        ? Double.NEGATIVE_INFINITY
        : k == eta.length ? Double.POSITIVE_INFINITY : (k == 0 ? 0 : eta[k]) - eta[0];
  }

  /** Returns that logit's derivatives by η. */
  private static double[] slopes(int k, int count) {
    return Tabulate.values(count, e -> e == 0 ? -1 : e == k ? 1 : 0);
  }

  /** F(a) − F(b) is F(a) F(−b) (1 − e^(b − a)), which keeps its digits in both tails. */
  @Override
  public double logProbability(int level, double[] eta) {
    double above = cut(level, eta);
    double below = cut(level - 1, eta);
    return Link.logPlogis(above) + Link.logPlogis(-below) + Math.log(-Math.expm1(below - above));
  }

  @Override
  public double[] score(int level, double[] eta) {
    double above = cut(level, eta);
    double below = cut(level - 1, eta);
    double narrow = 1 / Math.expm1(above - below);
    double[] score = Matrices.scaled(Link.LOGIT.mean(-above) + narrow, slopes(level, eta.length));
    Matrices.addScaled(score, -Link.LOGIT.mean(below) - narrow, slopes(level - 1, eta.length));
    return score;
  }

  @Override
  double[][] information(int level, double[] eta) {
    double above = cut(level, eta);
    double below = cut(level - 1, eta);
    double narrow = 1 / Math.expm1(above - below);
    double upper = Link.LOGIT.weight(Link.LOGIT.mean(above));
    double lower = Link.LOGIT.weight(Link.LOGIT.mean(below));
    double[] a = slopes(level, eta.length);
    double[] b = slopes(level - 1, eta.length);
    double[][] information = new double[eta.length][eta.length];
    for (int e = 0; e < eta.length; e++) {
      for (int f = 0; f < eta.length; f++) {
        information[e][f] =
            upper * a[e] * a[f]
                + lower * b[e] * b[f]
                + narrow * (1 + narrow) * (a[e] - b[e]) * (a[f] - b[f]);
      }
    }
    return information;
  }

  @Override
  double[] eta(double[] totals) {
    double[] logits =
        Tabulate.values(
            totals.length - 1,
            k -> Link.LOGIT.eta(Matrices.sum(Arrays.copyOf(totals, k + 1)) / Matrices.sum(totals)));
    return Tabulate.values(logits.length, k -> (k == 0 ? 0 : logits[k]) - logits[0]);
  }

  @Override
  double margin(int level, double[] eta) {
    return Math.min(cut(level, eta), -cut(level - 1, eta));
  }

  @Override
  public List<String> readings(
      Formula formula, Cohort cohort, double dispersion, UnaryOperator<String> label) {
    List<String> levels = cohort.variable(formula.response()).levels();
    return List.of(
        "Coefficients are log odds of a higher level of "
            + label.apply(formula.response())
            + ", taken to be the same at every cut. A threshold such as "
            + levels.get(0)
            + "|"
            + levels.get(1)
            + " is the log odds of lying below that cut, where the predictors are 0.");
  }
}
