package io.fregmice.app.job;

import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Variable;
import io.fregmice.impute.derived.Derived;
import io.fregmice.infer.ContrastPlanner;
import io.fregmice.infer.ContrastRequest;
import io.fregmice.infer.JointTest;
import io.fregmice.infer.Profile;
import io.fregmice.infer.QuantileType;
import io.fregmice.infer.Questions;
import io.fregmice.infer.Window;
import io.fregmice.math.spline.BasisType;
import io.fregmice.message.Automation;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Limits;
import io.fregmice.message.Words;
import io.fregmice.model.formula.Call;
import io.fregmice.model.formula.Condition;
import io.fregmice.model.formula.Definition;
import io.fregmice.model.formula.Formula;
import io.fregmice.model.response.Family;
import io.fregmice.model.term.BasisSizes;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.Model;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.pipeline.Estimator;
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
 * @param tests the terms of each joint test, by its name
 * @param windows the stretches over which coefficient functions are averaged, by name
 * @param adapt what is done about sharp effects and uneven noise
 * @param subset the condition that analysed rows meet; null for all
 * @param folds of the cross-validation; null for none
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
    Map<String, List<String>> predict,
    Map<String, List<String>> tests,
    Map<String, Window.Range> windows,
    Map<String, ContrastRequest> contrasts,
    Automation adapt,
    @Nullable Definition subset,
    @Nullable Integer folds)
    implements Serializable {
  private static final List<Estimator> COMPARISONS = List.of(Estimator.CCA, Estimator.MEAN);

  private static final int MOST_FOLDS = 1_000;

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
        "predict",
        "tests",
        "windows",
        "contrasts",
        "adapt",
        "subset",
        "folds");
    String subset = config.get("subset").optionalText();
    Formula formula = formula(config.get("formula"));
    if (formula.response().isEmpty()) {
      throw config
          .get("formula")
          .error("there is no response", "Write it as response ~ predictors.");
    }
    Config compare = config.get("compare");

    double level = config.get("level").share(0.95, false);
    if (level < 0.01 || level > 0.9999) {
      throw config.get("level").error("this is out of range", "Give a level from 0.01 to 0.9999.");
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
        config.get("predict").map(values -> listed(values, "values")),
        config.get("tests").map(terms -> listed(terms, "terms")),
        config.get("windows").map(AnalysisChoice::range),
        config.get("contrasts").map(AnalysisChoice::contrast),
        adapt(config),
        subset == null ? null : config.get("subset").checked(() -> Condition.parse(subset)),
        config.get("folds").isPresent() ? config.get("folds").integer(2, MOST_FOLDS) : null);
  }

  /** A job that states the number of splines has chosen its fit, unless it says otherwise. */
  private static Automation adapt(Config config) {
    Boolean asked = config.get("adapt").flagOrAuto();
    if (asked != null) {
      return asked ? Automation.ACT : Automation.NOTICE;
    }
    return config.get("basis").get("response").isPresent() ? Automation.WARN : Automation.ACT;
  }

  static List<String> listed(Config config, String what) {
    if (config.items().isEmpty()) {
      throw config.error("no " + what + " are listed", "List some, or remove the key.");
    }
    return config.texts();
  }

  private static ContrastRequest contrast(Config config) {
    config.allow("of", "by", "from", "to", "pairs", "scale");
    if (config.get("from").isPresent() != config.get("to").isPresent()) {
      throw config.error(
          "from and to go together", "Give both values, or neither for all of a factor's levels.");
    }
    return new ContrastRequest(
        config.get("of").text(),
        config.get("by").texts(),
        config.get("from").optionalText(),
        config.get("to").optionalText(),
        config.get("pairs").isPresent()
            && config.get("pairs").oneOf("reference", "all").equals("all"),
        config.get("scale").isPresent()
            && config.get("scale").oneOf("difference", "ratio").equals("ratio"));
  }

  static Window.Range range(Config config) {
    List<Config> ends = config.items();
    if (ends.size() != 2 || ends.get(0).number() >= ends.get(1).number()) {
      throw config.error(
          "this is not a stretch of the grid",
          "Give its two ends, the lower first, such as [8, 12].");
    }
    return new Window.Range(ends.get(0).number(), ends.get(1).number());
  }

  /** Returns what is asked of the model, and refuses what it cannot answer. */
  public Questions questions(Layout layout, Cohort cohort, Derived derived, Events events) {
    return new Questions(
        Profile.grid(predict, layout, cohort),
        Window.all(windows, layout, events),
        JointTest.all(tests, layout),
        new ContrastPlanner(layout, cohort, derived, events).of(contrasts),
        true);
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
          || formula.is(Call.Kind.SMOOTH, name)
          || formula.is(Call.Kind.OFFSET, name)
          || variables.apply(name).isCurve()
          || variables.apply(name).isFactor()) {
        throw new InputException(
            "analysis.center",
            Words.quote(name) + " is not a numeric scalar predictor in the formula",
            "Remove it from the list.");
      }
    }
    Family chosen = Family.of(formula, variables.apply(formula.response()), family);
    if (!formula.random().isEmpty() && !chosen.model().isLeastSquares()) {
      throw new InputException(
          "analysis.formula",
          "random terms need a gaussian response, and this model is " + Words.key(chosen),
          "Remove them, and name the grouping in data.cluster, which gives population-averaged"
              + " effects.");
    }
    return new Model(formula, chosen, basis, center, presmooth);
  }

  /** Whether the job names a family whose response is a count, if its values allow. */
  public boolean asksForCounts() {
    return family != null && family.isPoisson();
  }
}
