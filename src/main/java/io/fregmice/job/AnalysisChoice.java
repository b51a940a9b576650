package io.fregmice.job;

import io.fregmice.data.InputException;
import io.fregmice.data.Limits;
import io.fregmice.data.Variable;
import io.fregmice.data.Words;
import io.fregmice.design.BasisSizes;
import io.fregmice.design.Family;
import io.fregmice.design.Model;
import io.fregmice.formula.Formula;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pool.QuantileType;
import io.fregmice.regress.CovarianceType;
import io.fregmice.smooth.BasisType;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The analysis section of a job.
 *
 * @param family null to take it from the response's type
 * @param compare the methods fitted besides fregmice
 * @param predict the values of each variable at which the mean response is wanted
 */
public record AnalysisChoice(
    Formula formula,
    @Nullable Family family,
    List<String> center,
    BasisSizes basis,
    boolean presmooth,
    CovarianceType covariance,
    QuantileType quantile,
    double level,
    List<Estimator> compare,
    Map<String, List<String>> predict)
    implements Serializable {
  private static final List<Estimator> COMPARISONS = List.of(Estimator.CCA, Estimator.MEAN);

  static AnalysisChoice parse(Config config) {
    config.allow(
        "formula",
        "family",
        "center",
        "basis",
        "presmooth",
        "covariance",
        "quantile",
        "level",
        "compare",
        "predict");
    Formula formula = formula(config.get("formula"));
    if (formula.response().isEmpty()) {
      throw config.get("formula").error("there is no response. Write it as response ~ predictors.");
    }
    Config compare = config.get("compare");
    config.get("predict").entries().values().stream()
        .filter(values -> values.items().isEmpty())
        .forEach(
            values -> {
              throw values.error("no values are listed. List some, or remove the key.");
            });
    double level = config.get("level").share(0.95, false);
    if (level < 0.01 || level > 0.9999) {
      throw config.get("level").error("this is out of range. Give a level from 0.01 to 0.9999.");
    }
    return new AnalysisChoice(
        formula,
        config.get("family").isPresent() ? config.get("family").option(Family.class) : null,
        config.get("center").texts(),
        basis(config.get("basis")),
        presmooth(config.get("presmooth")),
        config.get("covariance").option(CovarianceType.ROBUST),
        config.get("quantile").option(QuantileType.T),
        level,
        compare.isPresent()
            ? compare.items().stream()
                .map(item -> item.option(COMPARISONS))
                .distinct()
                .sorted(Comparator.comparingInt(COMPARISONS::indexOf))
                .toList()
            : COMPARISONS,
        config.get("predict").map(Config::texts));
  }

  static Formula formula(Config config) {
    String text = config.text();
    return config.checked(() -> Formula.parse(text));
  }

  static BasisSizes basis(Config config) {
    config.allow("response", "predictor", "surface", "type");
    ToIntFunction<String> size =
        name -> config.get(name).integer(BasisSizes.SMALLEST, Limits.BASIS_FUNCTIONS, 0);
    return new BasisSizes(
        size.applyAsInt("response"),
        size.applyAsInt("predictor"),
        size.applyAsInt("surface"),
        config.get("type").option(BasisType.PS));
  }

  static boolean presmooth(Config config) {
    return config.isPresent() && config.oneOf("fpca", "none").equals("fpca");
  }

  /** Returns the model, given what type the response turned out to have. */
  public Model model(Function<String, Variable> variables) {
    for (String name : center) {
      if (!formula.predictors().contains(name)
          || variables.apply(name).isCurve()
          || variables.apply(name).isFactor()) {
        throw new InputException(
            "analysis.center: "
                + Words.quote(name)
                + " is not a numeric scalar predictor in the formula. Remove it from the list.");
      }
    }
    return new Model(
        formula,
        family == null ? Family.of(variables.apply(formula.response()).type()) : family,
        basis,
        center,
        presmooth);
  }
}
