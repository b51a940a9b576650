package io.fregmice;

import io.fregmice.app.PilotStudy;
import io.fregmice.app.input.NewRows;
import io.fregmice.app.output.AnswerFiles;
import io.fregmice.app.output.CohortResults;
import io.fregmice.app.output.StudyResults;
import io.fregmice.infer.ContrastResult;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.Pooled;
import io.fregmice.infer.TermResult;
import io.fregmice.infer.Window;
import io.fregmice.message.Events;
import io.fregmice.message.InputException;
import io.fregmice.message.Words;
import io.fregmice.model.Variances;
import io.fregmice.model.term.Coefficient;
import io.fregmice.pipeline.Estimator;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pipeline.sensitivity.Sensitivity;
import io.fregmice.predict.Predictions;
import io.fregmice.predict.Training;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The pooled results of a job. */
public final class Results {
  private final CohortResults results;

  /** A term at one point: a row of coefficients.csv. */
  public static final class Point {
    private final TermResult term;
    private final int index;
    private final Intervals intervals;

    private Point(TermResult term, int index, Intervals intervals) {
      this.term = term;
      this.index = index;
      this.intervals = intervals;
    }

    /** Returns a surface's point on the predictor's grid, else NaN. */
    public double s() {
      return term.term().sAt(index);
    }

    /** Returns a function's or surface's grid point, or NaN for a scalar. */
    public double t() {
      return term.term().tAt(index);
    }

    public double estimate() {
      return term.values()[index].estimate();
    }

    public double standardError() {
      return term.values()[index].standardError();
    }

    public double df() {
      return intervals.df(term.values()[index]);
    }

    /** Returns half the width of the pointwise interval. */
    public double margin() {
      return intervals.halfWidth(term.values()[index]);
    }

    /** Returns half the width of the simultaneous band. */
    public double bandMargin() {
      return term.band().halfWidths()[index];
    }

    /** Returns the fraction of missing information. */
    public double fmi() {
      return term.values()[index].fmi();
    }

    /** Returns how much the estimate would vary between runs with other seeds. */
    public double monteCarloError() {
      return term.values()[index].monteCarloError();
    }
  }

  /** The mean of a coefficient function over a window: a row of windows.csv. */
  public static final class Mean {
    private final Pooled value;
    private final Intervals intervals;

    private Mean(Pooled value, Intervals intervals) {
      this.value = value;
      this.intervals = intervals;
    }

    public double estimate() {
      return value.estimate();
    }

    public double standardError() {
      return value.standardError();
    }

    public double df() {
      return intervals.df(value);
    }

    /** Returns half the width of the interval. */
    public double margin() {
      return intervals.halfWidth(value);
    }

    public double pValue() {
      return intervals.pValue(value);
    }
  }

  /** The results at one combination of the values in {@code sensitivity}. */
  public final class Scenario {
    private final double[] values;

    private Scenario(double[] values) {
      this.values = values;
    }

    /** Returns each entry's value, by its name. */
    public Map<String, Double> values() {
      Map<String, Double> named = new LinkedHashMap<>();
      IntStream.range(0, values.length)
          .forEach(e -> named.put(grid().entries().get(e).name(), values[e]));
      return Collections.unmodifiableMap(named);
    }

    /** Returns a term at each of its points: its rows of sensitivity.csv. */
    public List<Point> coefficient(String term) {
      return points(find(term));
    }

    public double pValue(String term) {
      return find(term).test().pValue();
    }

    /** Returns how far each variable's imputed values moved on average: the rows of shifts.csv. */
    public Map<String, Double> shifts() {
      return Collections.unmodifiableMap(grid().scenarios().apply(values).shifts());
    }

    private TermResult find(String term) {
      int place = index(term, targets());
      return grid().scenarios().apply(values).terms().get(place).of(grid().terms().get(place));
    }
  }

  Results(CohortResults results) {
    this.results = results;
  }

  /** Returns the methods that were fitted: fregmice, then any of cca and mean. */
  public List<String> methods() {
    return results.methods().stream().map(fitted -> fitted.method().key()).toList();
  }

  /** Returns the terms, under R's names. */
  public List<String> terms() {
    return results.methods().get(0).terms().stream().map(term -> term.term().name()).toList();
  }

  /** Returns a term at each of its points; a scalar has one. */
  public List<Point> coefficient(String method, String term) {
    return points(find(method, term));
  }

  private List<Point> points(TermResult found) {
    return IntStream.range(0, found.values().length)
        .mapToObj(g -> new Point(found, g, results.intervals()))
        .toList();
  }

  /** Returns the p-value of the test that a term is zero everywhere. */
  public double pValue(String method, String term) {
    return find(method, term).test().pValue();
  }

  /** Returns the comparisons of one of {@code analysis.contrasts}: its rows of contrasts.csv. */
  public List<Average> contrast(String method, String name) {
    return contrastNamed(method, name).comparisonLines(results.intervals()).stream()
        .map(Average::new)
        .toList();
  }

  /** Returns the means that a contrast compares: its rows of means.csv. */
  public List<Average> means(String method, String contrast) {
    return contrastNamed(method, contrast).meanLines(results.intervals()).stream()
        .map(Average::new)
        .toList();
  }

  private ContrastResult contrastNamed(String method, String name) {
    List<ContrastResult> all = fitted(method).contrasts();
    return all.get(index(name, all.stream().map(ContrastResult::name).toList()));
  }

  /** Returns the number of imputations that were pooled; 1 if nothing was missing. */
  public int imputations() {
    return results.m();
  }

  /** Returns the p-value of each joint test by its name: the rows of joint-tests.csv. */
  public Map<String, Double> jointTests(String method) {
    Map<String, Double> tests = new LinkedHashMap<>();
    fitted(method).jointTests().forEach(joint -> tests.put(joint.name(), joint.test().pValue()));
    return Collections.unmodifiableMap(tests);
  }

  /** Returns the mean of a term's coefficient function over one of {@code analysis.windows}. */
  public Mean window(String method, String term, String window) {
    String name = find(method, term).term().name();
    List<Window.Result> own =
        fitted(method).windows().stream()
            .filter(each -> each.window().term().equals(name))
            .toList();
    int index = index(window, own.stream().map(each -> each.window().name()).toList());
    return new Mean(own.get(index).value(), results.intervals());
  }

  /**
   * Returns {@code rows}, {@code subjects}, {@code r.squared} and {@code dispersion}, as in
   * fit.csv.
   */
  public Map<String, Double> fit(String method) {
    return Collections.unmodifiableMap(AnswerFiles.statistics(fitted(method).goodness()));
  }

  /**
   * Returns a variance of a mixed model at each point of its response, as in variances.csv. That of
   * the group {@code Residual} has an empty term.
   */
  public double[] variance(String method, String group, String term) {
    List<Variances.Component> all = fitted(method).goodness().variances().components();
    return all.get(
            index(
                (group + " " + term).strip(),
                all.stream().map(each -> (each.group() + " " + each.term()).strip()).toList()))
        .values()
        .clone();
  }

  /** Returns a term's effective degrees of freedom. */
  public double edf(String method, String term) {
    return fitted(method).goodness().edf()[index(term, terms())];
  }

  /**
   * Returns every combination of the values in {@code sensitivity}; none if the job has no such
   * section.
   */
  public List<Scenario> sensitivity() {
    return results.sensitivity() == null
        ? List.of()
        : grid().grid().stream().map(Scenario::new).toList();
  }

  /**
   * Returns the value of an entry at which a term's test changes its verdict, as in tipping.csv;
   * NaN if none.
   */
  public double tippingPoint(String entry, String term) {
    return grid()
        .tipping()
        .get(
            index(entry, grid().entries().stream().map(each -> each.name()).toList())
                    * targets().size()
                + index(term, targets()))
        .delta();
  }

  /** Returns the terms, and then the comparisons of any contrasts. */
  private List<String> targets() {
    return grid().terms().stream().map(Coefficient::name).toList();
  }

  private Sensitivity grid() {
    if (results.sensitivity() == null) {
      throw new InputException("the job has no sensitivity section", "Add one.");
    }
    return results.sensitivity();
  }

  /**
   * Predicts new rows, which may have gaps, and need no response.
   *
   * @param warnings hears any, such as that of values far outside the training range
   */
  public List<Prediction> predict(Data data, Consumer<String> warnings) {
    Predictions predictions = results.predictions();
    Training training = predictions.training();
    Events events = new Events();
    NewRows rows =
        NewRows.read(
            NewRows.job(results.job(), training, "(in memory)", List.of()),
            training,
            data.rows(),
            events);
    events.warnings().forEach(warnings);
    List<Prediction> all = new ArrayList<>();
    predictions.forEach(
        rows.cohort(),
        (forecast, row) ->
            IntStream.range(0, forecast.estimates().length)
                .forEach(
                    point ->
                        all.add(new Prediction(rows.ids().get(row), training, forecast, point))));
    return Collections.unmodifiableList(all);
  }

  /**
   * Returns each measure of validation.csv by its name; none unless the job sets {@code
   * analysis.folds}.
   */
  public Map<String, Double> validation() {
    Map<String, Double> measures = new LinkedHashMap<>();
    Optional.ofNullable(results.validation())
        .ifPresent(
            found ->
                found
                    .measures()
                    .forEach(measure -> measures.put(measure.name(), measure.estimate())));
    return Collections.unmodifiableMap(measures);
  }

  /**
   * Returns the power of a term, a joint test or a contrast in a study of n subjects like these, as
   * the command power finds it. It simulates in the calling thread.
   *
   * @param effect the multiple of the estimate that is true
   * @param warnings hears any, such as that this fit's own effect is not distinguishable from zero
   */
  public double power(
      String term, int n, double effect, int replicates, Consumer<String> warnings) {
    StudyResults study = new PilotStudy(results, term).simulate(n, effect, replicates);
    study.warnings().forEach(warnings);
    return study.performances().get(0).power(Estimator.FREGMICE).est();
  }

  public List<String> warnings() {
    return results.events().warnings();
  }

  private TermResult find(String method, String term) {
    return fitted(method).terms().get(index(term, terms()));
  }

  private Fitted fitted(String method) {
    return results.methods().get(index(method, methods()));
  }

  private static int index(String name, List<String> names) {
    if (!names.contains(name)) {
      throw new InputException(
          "the results have no " + Words.quote(name), Words.suggest(name, names));
    }
    return names.indexOf(name);
  }
}
