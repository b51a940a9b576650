package io.fregmice.app.output;

import static java.util.Objects.requireNonNull;

import io.fregmice.app.job.Job;
import io.fregmice.cohort.Cohort;
import io.fregmice.cohort.Outline;
import io.fregmice.cohort.Structure;
import io.fregmice.impute.diagnostics.Check;
import io.fregmice.impute.diagnostics.Convergence;
import io.fregmice.impute.diagnostics.Trace;
import io.fregmice.impute.plan.PlannedModel;
import io.fregmice.infer.Intervals;
import io.fregmice.infer.Profile;
import io.fregmice.math.spline.Grid;
import io.fregmice.message.Events;
import io.fregmice.message.Words;
import io.fregmice.model.ResidualSample;
import io.fregmice.model.term.Layout;
import io.fregmice.pipeline.Fitted;
import io.fregmice.pipeline.sensitivity.Sensitivity;
import io.fregmice.predict.Predictions;
import io.fregmice.predict.Training;
import io.fregmice.predict.Validation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a cohort's files and report are made from.
 *
 * @param sample the rows whose values a page may show: all, unless there are several shards
 * @param m the number of imputations; 1 if nothing was missing
 * @param methods fregmice, then the comparisons; empty for impute
 * @param residuals of fregmice's pooled fit; null for impute
 * @param traces for each stream; empty for analyze, like the plans and checks
 * @param samples for the first imputations, the rows of each variable that {@link #sampled} picks
 * @param training what predictions are made from; null for impute
 */
public record CohortResults(
    Job job,
    Outline outline,
    Cohort sample,
    int shards,
    Layout layout,
    Intervals intervals,
    int m,
    List<Fitted> methods,
    List<Profile> profiles,
    @Nullable ResidualSample residuals,
    List<List<Trace>> traces,
    List<Convergence> convergence,
    List<PlannedModel> plans,
    List<Check> checks,
    List<Map<String, double[][]>> samples,
    @Nullable Sensitivity sensitivity,
    @Nullable Training training,
    @Nullable Validation validation,
    Events events) {
  /** The number of imputations of which values are kept for the report. */
  public static final int SAMPLED_IMPUTATIONS = 20;

  /** See {@link Outline#cohort}. */
  public Cohort cohort() {
    return outline.cohort();
  }

  /** Returns which of a variable's incomplete subjects the report shows. */
  public static int[] sampled(int incomplete, boolean curve) {
    return Grid.thinned(incomplete, curve ? 12 : 100);
  }

  /** Returns what a reader must know to interpret the coefficients, a sentence each. */
  public List<String> readings() {
    TermWords words = new TermWords(this);
    List<String> sentences =
        new ArrayList<>(
            layout
                .responseModel()
                .readings(
                    layout.model().formula(),
                    cohort(),
                    methods.isEmpty() ? 1 : methods.get(0).goodness().dispersion(),
                    words::label));
    layout
        .origins()
        .centers()
        .forEach(
            (name, mean) ->
                sentences.add(
                    "The predictor "
                        + words.label(name)
                        + " is centred at its mean, "
                        + words.withUnit(Words.rounded(mean), name)
                        + "."));
    sentences.addAll(design(cohort()));
    return sentences;
  }

  /** Returns a sentence on any subset, and one on any survey. */
  public static List<String> design(Cohort cohort) {
    Structure domain = cohort.domain().structure();
    return Stream.concat(
            domain
                .subset()
                .map(
                    condition ->
                        "Estimates are for the "
                            + Words.count(domain.size(), domain.rowNoun())
                            + " with "
                            + Words.printable(condition)
                            + ".")
                .stream(),
            domain.survey().map(survey -> survey.description(domain.rowNoun())).stream())
        .toList();
  }

  public int completeCases() {
    return outline.completeCases(layout.model().formula().variables()).cardinality();
  }

  /** Returns what predicts new rows. Its degrees of freedom are the terms' median. */
  public Predictions predictions() {
    double[] dfs =
        methods.get(0).terms().stream()
            .mapToDouble(term -> intervals.df(term.values()[term.values().length / 2]))
            .filter(df -> df > 0)
            .sorted()
            .toArray();
    return new Predictions(
        requireNonNull(training),
        intervals.level(),
        dfs.length == 0 ? Double.POSITIVE_INFINITY : dfs[(dfs.length - 1) / 2]);
  }
}
