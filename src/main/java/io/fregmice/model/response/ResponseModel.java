package io.fregmice.model.response;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Column;
import io.fregmice.cohort.VariableType;
import io.fregmice.math.probability.Randomness;
import io.fregmice.math.spline.Basis;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.likelihood.FollowUp;
import io.fregmice.model.likelihood.Likelihood;
import io.fregmice.model.likelihood.Sample;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * How a response depends on its linear predictor η. Nothing outside this package asks which one it
 * is.
 */
public interface ResponseModel {
  /** The log density of a row's response at its linear predictors, less a constant. */
  interface Density {
    double at(int row, double[] eta);
  }

  /**
   * Parameters that follow from the coefficients b and are pooled with them, such as a baseline
   * hazard.
   *
   * @param slopes the derivatives of each by b
   * @param covariance theirs, given b
   * @param influences gives each row's part in their errors, given b
   */
  record Extras(
      double[] values, double[][] slopes, double[][] covariance, Supplier<double[][]> influences) {}

  /** Returns its name in a sentence. */
  default String name() {
    return getClass().getSimpleName().toLowerCase(Locale.ROOT);
  }

  Link link();

  /** Refuses a response that it cannot describe. */
  default void check(Column response) {
    if (response.variable().type() == VariableType.CATEGORICAL
        || response.variable().levels().size() > 2) {
      throw unsuited(response, "Remove the key: the family follows from the response's type.");
    }
  }

  /** Returns the error for a response that it cannot describe. */
  default InputException unsuited(Column response, String remedy) {
    return new InputException(
        "analysis.family",
        name()
            + " does not suit "
            + response.name()
            + ", which is "
            + Words.key(response.variable().type()),
        remedy);
  }

  /** Returns the model of a response with several levels, if it is one. */
  default Optional<LevelEquations> ofLevels() {
    return Optional.empty();
  }

  /** Returns −1 for a value that only η = −∞ fits, 1 for one that only η = ∞ fits, and else 0. */
  default int end(double value) {
    return 0;
  }

  /** Returns a simulated response with this mean. Normal noise is left to the caller. */
  default double draw(double mean, Randomness random) {
    return mean;
  }

  /**
   * Whether it is fitted by least squares, and so may be projected, shifted and given normal
   * residuals.
   */
  default boolean isLeastSquares() {
    return false;
  }

  /** Whether a function of time takes the intercept's place. */
  default boolean hasBaseline() {
    return false;
  }

  /** Whether each value has one mean, and so a residual. If not, it gives {@link #scores}. */
  default boolean hasResiduals() {
    return true;
  }

  /**
   * Whether its likelihood states how responses vary. If not, it only gives estimating equations,
   * and even independent scalars need a sandwich.
   */
  default boolean statesVariance() {
    return true;
  }

  /**
   * Whether a scalar's robust covariance is widened by Pearson's χ²/(n − edf), where that is over
   * 1.
   */
  default boolean allowsOverdispersion() {
    return false;
  }

  /**
   * Returns what its predictors are said to predict, if a line in the response cannot impute them.
   */
  default Optional<String> nonlinearResponse() {
    return Optional.empty();
  }

  /** Returns what e^coefficient is a ratio of, if those ratios get a table. */
  default Optional<String> ratio() {
    return Optional.empty();
  }

  /** Returns the sample with its design measured from wherever the likelihood needs it. */
  default Sample centred(Sample sample) {
    return sample;
  }

  /** Returns the matrix from which collinear columns are found: D'WD, as a rule. */
  default double[][] gram(Sample sample) {
    return sample.gram();
  }

  /** Returns how many observations inform the coefficients. */
  default double informative(Sample sample) {
    return sample.counts().length;
  }

  /** Takes the sample, the basis B along the response's grid, and D'D. */
  Likelihood likelihood(Sample sample, Basis basis, double[][] gram);

  /** Returns each row's score, if it has no residual and hat matrix to make a sandwich from. */
  default Optional<double[][]> scores(Sample sample, double[] coefficients) {
    return Optional.empty();
  }

  /** Returns its extras, if it has any, at the layout's times in each of its strata. */
  default Optional<Extras> extras(
      Sample sample, double[] coefficients, double[] times, int strata) {
    return Optional.empty();
  }

  /**
   * Returns the share of the deviance about the mean, or the mean curve, that a fit of this
   * deviance explains.
   */
  double explained(Sample sample, double deviance);

  /**
   * Returns what a compatible draw weighs a scalar response by. Each array has every row of the
   * cohort.
   *
   * @param counts how often the fit that gave η had each row
   */
  Density density(double[] responses, FollowUp followUp, double[][] eta, double[] counts);

  /**
   * Returns what a reader must know to interpret its coefficients, a sentence each. Takes what
   * gives a variable's label.
   */
  List<String> readings(
      Formula formula, Cohort cohort, double dispersion, UnaryOperator<String> label);
}
