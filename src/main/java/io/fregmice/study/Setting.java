package io.fregmice.study;

import static java.util.stream.Collectors.joining;

import io.fregmice.cohort.Cohort;
import io.fregmice.impute.plan.ImputeSettings;
import io.fregmice.infer.QuantileType;
import io.fregmice.math.linear.Tabulate;
import io.fregmice.math.probability.Seed;
import io.fregmice.message.Automation;
import io.fregmice.message.Events;
import io.fregmice.model.term.Coefficient;
import io.fregmice.model.term.Layout;
import io.fregmice.model.term.Model;
import io.fregmice.model.variance.CovarianceType;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Preparation;
import io.fregmice.pipeline.sensitivity.Entry;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a study's grid of factors.
 *
 * @param factors each factor's level, as the study file spells it
 * @param covariance of the bands called default; those called paper are model-based and normal
 * @param simultaneous whether simultaneous bands and global tests are measured too
 * @param truthOf the variable whose coefficients are the truth
 * @param sensitivity entries that hold at their last value
 * @param hypothesis the one whose power is measured, or null
 */
public record Setting(
    Map<String, String> factors,
    CohortSource population,
    int m,
    ImputeSettings impute,
    Model model,
    Automation adapt,
    CovarianceType covariance,
    QuantileType quantile,
    double level,
    List<Estimator> methods,
    boolean simultaneous,
    String truthOf,
    List<Entry> sensitivity,
    @Nullable Hypothesis hypothesis)
    implements Serializable {
  public static final List<String> BANDS = List.of("paper", "default");

  /** A reported term and its true values; s and t are NaN where it has none. */
  public record Truth(String term, double[] s, double[] t, double[] values)
      implements Serializable {}

  /** Returns the setting as --only takes it. */
  public String label() {
    return factors.entrySet().stream()
        .map(factor -> factor.getKey() + "=" + factor.getValue())
        .collect(joining(","));
  }

  /** Returns a replicate's seed. It depends on the factors' levels, not on the setting's place. */
  public Seed seed(long studySeed, int replicate) {
    return new Seed(studySeed).child(new TreeMap<>(factors).toString()).child(replicate);
  }

  /** Returns the analysis model's terms with the coefficients that generate its response. */
  public List<Truth> truths(long studySeed) {
    Cohort example = prepared(population.generate(seed(studySeed, 1)).complete());
    return truths(Layout.forAnalysis(model, example, new Events()), example);
  }

  /** Returns a generated cohort as a job would read it. */
  Cohort prepared(Cohort generated) {
    return new Preparation(impute, model.formula(), row -> "a simulated row")
        .of(generated, row -> "simulated", UnaryOperator.identity(), new Events());
  }

  /** Returns the truths in one data set, on whose observed values a smooth's depends. */
  List<Truth> truths(Layout layout, Cohort observed) {

    List<Coefficient> terms = layout.coefficients();
    List<double[]> values = population.truths(truthOf, layout, observed);
    List<Truth> truths = new ArrayList<>();
    for (int j = 0; j < terms.size(); j++) {
      Coefficient term = terms.get(j);

      int points = term.contrast().size();

      truths.add(
          new Truth(
              term.name(),
              Tabulate.values(points, term::sAt),
              Tabulate.values(points, term::tAt),
              values.get(j)));
    }
    return truths;
  }

  /** Returns the variables that can go missing. */
  public List<String> incomplete() {
    return population.incomplete();
  }
}
